using System.Text;

namespace Station.Simulation;

/// <summary>Gathers bytes into lines that end in LF. Like an instrument's input buffer, it drops what does not fit.</summary>
internal sealed class LineBuffer
{
    private const int Capacity = 1024;

    private readonly StringBuilder line = new();

    /// <summary>Hands each finished line, without its LF, to <paramref name="answer"/>, and returns the answers joined.</summary>
    public byte[] Feed(ReadOnlySpan<byte> bytes, Func<string, string?> answer)
    {
        var replies = new StringBuilder();
        foreach (var b in bytes)
        {
            if (b == '\n')
            {
                replies.Append(answer(line.ToString()));
                line.Clear();
            }
            else if (line.Length < Capacity)
            {
                line.Append((char)b);
            }
        }

        return Encoding.ASCII.GetBytes(replies.ToString());
    }
}
