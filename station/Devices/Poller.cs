using Station.Domain;

namespace Station.Devices;

/// <summary>Waits for a mains unit, which acts slowly and may be silent while it does.</summary>
internal sealed class Poller(Clock clock, TimeSpan interval)
{
    /// <summary>Whether something comes to be so in time. Only at the last look, which is at the timeout, must the unit answer.</summary>
    public async Task<bool> UntilAsync(Func<Task<bool>> isSo, TimeSpan timeout, CancellationToken cancellation)
    {
        for (var start = clock.GetTimestamp(); ;)
        {
            var isLast = clock.GetElapsedTime(start) >= timeout;
            try
            {
                if (await isSo() is var answer && (answer || isLast))
                {
                    return answer;
                }
            }
            catch (UnitFailureException) when (!isLast)
            {
                // Asked again on the next turn.
            }

            var left = timeout - clock.GetElapsedTime(start);
            await clock.WaitAsync(TimeSpan.FromTicks(Math.Clamp(left.Ticks, 0, interval.Ticks)), cancellation);
        }
    }

    /// <summary>
    /// Whether a unit goes off and stays so for its cool-down. One that is still starting may call itself off, miss the order and
    /// then come on, perhaps only briefly. So it is watched throughout, and gets a second round.
    /// </summary>
    /// <param name="orderOff">Gives the order, and says whether the unit then calls itself off.</param>
    /// <param name="coolDown">Called once it does.</param>
    public async Task<bool> SwitchOffAsync(
        IMainsDevice unit, Func<Task<bool>> orderOff, TimeSpan timeout, Func<TimeSpan> coolDown, CancellationToken cancellation)
    {
        for (var round = 0; round < 2 && await UntilAsync(orderOff, timeout, cancellation); round++)
        {
            if (!await UntilAsync(() => unit.IsOnAsync(cancellation), coolDown(), cancellation))
            {
                return true;
            }
        }

        return false;
    }
}
