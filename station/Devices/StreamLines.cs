using System.Text;
using Station.Domain;
using Station.Links;

namespace Station.Devices;

internal static class StreamLines
{
    /// <summary>
    /// Gathers a reply, which may come in pieces, until it holds a line feed, outgrows <paramref name="maxLength"/> or runs out of
    /// time. Returns all that came, one character for each byte; the caller judges whether that is one whole line.
    /// </summary>
    public static async Task<string> ReadToLineFeedAsync(
        this IStreamLink link, Clock clock, TimeSpan timeout, int maxLength, CancellationToken cancellation)
    {
        var (text, start) = (new StringBuilder(), clock.GetTimestamp());
        for (var left = timeout; left > TimeSpan.Zero && text.Length <= maxLength; left = timeout - clock.GetElapsedTime(start))
        {
            var piece = await link.ReadAsync(left, cancellation);
            text.Append(Encoding.Latin1.GetString(piece));
            if (piece.Length == 0 || piece.Contains((byte)'\n'))
            {
                break;
            }
        }

        return text.ToString();
    }
}
