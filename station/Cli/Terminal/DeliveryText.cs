using Station.Db;
using Station.Hosting;

namespace Station.Cli;

/// <summary>What commands say of the records that are on their way to the server.</summary>
internal static class DeliveryText
{
    /// <summary>Ends a command's deliveries, if it made any, and says what is left.</summary>
    public static async Task FinishAsync(Courier? courier)
    {
        if (courier is not null)
        {
            await courier.DisposeAsync();
            Warn(courier.Forwarder.Status);
        }
    }

    /// <summary>Says on standard error what has not reached the server, and whether the clock is wrong.</summary>
    public static void Warn(DeliveryStatus status)
    {
        var (backlog, ahead) = (status.Backlog, status.ClockAheadSeconds ?? 0);
        string?[] warnings =
        [
            backlog.Waiting > 0
                ? $"Records that wait for the server: {backlog.Waiting}, since {backlog.Since?.ToLocalTime():yyyy-MM-dd HH:mm zzz}."
                : null,
            status.Problem,
            backlog.SetAside > 0 ? $"Records that the server rejected: {backlog.SetAside}. Each `station sync` offers them again." : null,
            .. from each in backlog.Rejections
               select $"  {each.Kind} {each.Id}{(each.Serial is null ? "" : $" ({each.Serial})")}: {each.Cause}",
            status.ClockIsWrong
                ? $"This station's clock is {Math.Abs(ahead):0} s {(ahead > 0 ? "ahead of" : "behind")} the server's. "
                    + "Set it: a unit's runs are put in order by their times."
                : null,
        ];
        foreach (var warning in warnings.OfType<string>())
        {
            Screen.Errors.Warn(warning);
        }
    }
}
