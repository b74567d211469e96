using Station.Domain;
using Station.Links;

namespace Station.Devices;

/// <summary>Requests on a serial chain, where a reply comes in pieces and amid noise.</summary>
internal sealed class SerialExchange(IStreamLink link, Clock clock, TimeSpan timeout)
{
    private const int MostBytes = 4096;

    /// <summary>Sends a request until it is answered, at most <paramref name="resends"/> times more.</summary>
    /// <param name="answerIn">Given all that has come since the request. Null while that holds no answer.</param>
    /// <param name="unanswered">Given what came after the last request.</param>
    public async Task<T> AskAsync<T>(
        byte[] request, int resends, Func<byte[], T?> answerIn, Func<byte[], Exception> unanswered, CancellationToken cancellation)
        where T : class
    {
        byte[] heard = [];
        for (var attempt = 0; attempt <= resends; attempt++)
        {
            heard = [];
            await link.DiscardAsync(cancellation);
            await link.WriteAsync(request, cancellation);
            var start = clock.GetTimestamp();
            while (heard.Length < MostBytes && timeout - clock.GetElapsedTime(start) is { Ticks: > 0 } left
                && await link.ReadAsync(left, cancellation) is [_, ..] piece)
            {
                if (answerIn(heard = [.. heard, .. piece]) is { } answer)
                {
                    return answer;
                }
            }

            // An answer need not say what it is for. One that is only late must arrive before the next discard, not after it.
            await clock.WaitAsync(timeout, cancellation);
        }

        throw unanswered(heard);
    }
}
