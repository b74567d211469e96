using System.Diagnostics;
using System.Text;
using System.Threading.Channels;
using Microsoft.Win32.SafeHandles;

namespace Station.Cli;

/// <param name="Arrived">A <see cref="Stopwatch"/> timestamp.</param>
/// <param name="FollowsBareReturn">Whether the line before it ended with CR alone, as a scanner's does.</param>
internal sealed record InputLine(string Text, long Arrived, bool FollowsBareReturn);

/// <summary>Standard input as lines, which are scans or answers to prompts. Nothing is read until a line is first wanted.</summary>
internal sealed class InputLines
{
    // Enough for the label reader to see that a scan is past its limit. The rest of such a line is dropped.
    private const int LongestKept = 5000;

    private readonly Channel<InputLine> lines = Channel.CreateBounded<InputLine>(64);
    private Thread? reader;

    public static bool IsTerminal => !Console.IsInputRedirected;

    /// <summary>Starts noting when lines arrive, so that one typed before a question can be told from its answer.</summary>
    public void Listen()
    {
        if (reader is null)
        {
            // A read of the console cannot be cancelled, so it has a thread that does not keep the process alive.
            reader = new(ReadAll) { IsBackground = true };
            reader.Start();
        }
    }

    /// <summary>Null at the end of input.</summary>
    public async Task<InputLine?> NextAsync(CancellationToken cancellation)
    {
        Listen();
        return await lines.Reader.WaitToReadAsync(cancellation) && lines.Reader.TryRead(out var line) ? line : null;
    }

    // On Unix, .NET edits a terminal's lines itself and drops control characters, a GS1 label's separators among them.
    private static TextReader Open() =>
        !IsTerminal ? new StreamReader(Console.OpenStandardInput(), Encoding.UTF8)
        : OperatingSystem.IsWindows() ? Console.In
        : new StreamReader(new FileStream(new SafeFileHandle(0, ownsHandle: false), FileAccess.Read, bufferSize: 0), Encoding.UTF8);

    private void ReadAll()
    {
        var text = new StringBuilder();
        var afterReturn = false;
        try
        {
            using var input = Open();
            for (int next; (next = input.Read()) >= 0;)
            {
                if (next is '\r' or '\n')
                {
                    Send();
                    afterReturn = next == '\r';
                }
                else if (text.Length < LongestKept)
                {
                    text.Append((char)next);
                }
            }

            Send();
            lines.Writer.Complete();
        }
        catch (IOException exception)
        {
            lines.Writer.Complete(exception);
        }

        void Send()
        {
            if (text.Length > 0)
            {
                lines.Writer.WriteAsync(new(text.ToString(), Stopwatch.GetTimestamp(), afterReturn)).AsTask().Wait();
                text.Clear();
            }
        }
    }
}
