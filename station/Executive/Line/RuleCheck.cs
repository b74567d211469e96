using Station.Domain;

namespace Station.Executive;

/// <summary>What a station file says of one socket that the line rules need.</summary>
/// <param name="Calibrations">The last day of each instrument's calibration, by what messages call the instrument.</param>
internal sealed record SocketPolicy(
    string Station, string Socket, LineRules Rules, Shifts Shifts, IReadOnlyList<(string Instrument, DateOnly Due)> Calibrations);

/// <summary>Holds one socket and its next unit to the line rules, as they stand now.</summary>
internal sealed class RuleCheck(Sequence sequence, SocketPolicy socket, ILineHistory history, Clock clock)
{
    private const int DaysOfNotice = 14;

    private readonly LineRules rules = sequence.Rules.And(socket.Rules);

    /// <summary>The rules that refuse this unit here. The reference unit has no route, and may try a socket that is locked.</summary>
    public async Task<IReadOnlyList<Breach>> RefusalsAsync(string serial) => sequence.IsReference(serial)
        ? Found([await ChangedFileAsync(), .. Overdue()])
        : Found([.. await BlocksAsync(), await RetestAsync(serial), .. await RouteAsync(serial)]);

    /// <summary>The rules that refuse every ordinary unit here.</summary>
    public async Task<IReadOnlyList<Breach>> BlocksAsync() =>
        Found([await ChangedFileAsync(), .. Overdue(), await FailuresAsync(), await ReferenceAsync()]);

    public async Task<IReadOnlyList<Breach>> WarningsAsync() => Found(
    [
        await ServiceAsync(),
        .. from each in socket.Calibrations
           where each.Due >= Today && each.Due <= Today.AddDays(DaysOfNotice)
           select new Breach(
               LineRule.InstrumentCalibration, $"The calibration of {each.Instrument} runs out after {each.Due:O}.", "Arrange the next."),
    ]);

    private DateOnly Today => DateOnly.FromDateTime(clock.GetLocalNow().DateTime);

    private static List<Breach> Found(Breach?[] breaches) => [.. breaches.OfType<Breach>()];

    private async Task<Breach?> RetestAsync(string serial) =>
        rules.Retests is { } retests
        && await history.FailuresSinceRepairAsync(sequence.Product, sequence.Operation, serial) is var failures && failures > retests
            ? new(
                LineRule.RetestLimit,
                $"{serial} has failed {(failures == 1 ? "once" : $"{failures} times")} and has no retest left.",
                "Send it to repair: it needs a repair note (`station repair`) before its next test.")
            : null;

    private async Task<List<Breach>> RouteAsync(string serial)
    {
        List<Breach> breaches = [];
        foreach (var operation in rules.Requires)
        {
            if (await history.LastVerdictAsync(sequence.Product, operation, serial) is var verdict and not Verdict.Pass)
            {
                var found = verdict is { } last ? $"its last run there is '{last.Name()}'" : "it has no run there";
                breaches.Add(new(LineRule.Route, $"{serial} has not passed '{operation}': {found}.", "Take it to that operation first.")
                {
                    IsForLackOfRuns = verdict is null,
                });
            }
        }

        return breaches;
    }

    private async Task<Breach?> FailuresAsync() =>
        rules.FailuresInARow is { } most
        && await history.UnitsFailedInARowAsync(socket.Station, socket.Socket) is var units && units >= most
            ? new(
                LineRule.FailuresInARow,
                $"Socket {socket.Socket} is locked, because {(units == 1 ? "a unit" : $"{units} different units in a row")} failed in it.",
                "Have an engineer check the fixture and unlock it (`station socket unlock`).")
            : null;

    private async Task<Breach?> ServiceAsync() =>
        rules.ServiceAfter is { } most && await history.RunsSinceServiceAsync(socket.Station, socket.Socket) is var runs && runs >= most
            ? new(
                LineRule.Service,
                $"Socket {socket.Socket} is due for service: its contact count is {runs}, and the interval is {most}.",
                "Have an engineer service it and record that (`station socket serviced`).")
            : null;

    private async Task<Breach?> ReferenceAsync()
    {
        if (rules.Reference is not { } reference)
        {
            return null;
        }

        var (shift, serials) = (socket.Shifts.At(clock.GetUtcNow(), clock.LocalTimeZone), string.Join(" or ", reference.Serials));
        return await history.ReferenceVerdictAsync(socket.Station, socket.Socket, sequence.Product, sequence.Operation, shift) switch
        {
            Verdict.Pass => null,
            null => new(
                LineRule.ReferenceUnit,
                $"Socket {socket.Socket} has not passed the reference unit in this shift ({shift.Name}).",
                $"Test {serials} in it first."),
            _ => new(
                LineRule.ReferenceUnit,
                $"The reference unit failed in socket {socket.Socket}, so its readings cannot be trusted.",
                $"Have an engineer check the fixture, then test {serials} again."),
        };
    }

    private IEnumerable<Breach> Overdue() =>
        from each in socket.Calibrations
        where each.Due < Today
        select new Breach(
            LineRule.InstrumentCalibration,
            $"The calibration of {each.Instrument} ran out after {each.Due:O}, and by this station's clock it is {Today:O}.",
            "Have it calibrated, put its new calibration_due in the station file, and start Station again.");

    private async Task<Breach?> ChangedFileAsync()
    {
        var now = sequence.Source;
        if (!rules.LocksVersion || await history.SequenceOfAsync(sequence.Product, sequence.Operation, now.Version) is not { } before)
        {
            return null;
        }

        var changed = now.Sha256 != before.Sha256 ? "The sequence file" : now.Files.Except(before.Files).FirstOrDefault()?.Name;
        return changed is null ? null : new(
            LineRule.ChangedFile,
            $"{changed} has changed since units were tested under version {now.Version} of {sequence.Product}.",
            "Give the sequence a new version, or put the old file back.");
    }
}
