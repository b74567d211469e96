using Station.Db;
using Station.Domain;
using Station.Executive;

namespace Station.Hosting;

/// <summary>Lets units into one socket by the line rules, and sees that each override is on record.</summary>
internal sealed class Gatekeeper(SocketPolicy socket, Journal journal, FactoryHistory factory, Clock clock)
{
    /// <exception cref="RuleRefusedException">A rule refuses the unit, and there is no override.</exception>
    public async Task<Admission> AdmitAsync(Sequence sequence, string serial, Override? word)
    {
        word?.RequireComplete();
        var looksAcross = !sequence.IsReference(serial)
            && (factory.RefusesWhenAway || sequence.Rules.And(socket.Rules) is { Retests: not null } or { Requires.Count: > 0 });
        var elsewhere = looksAcross ? await factory.ElsewhereAsync(serial) : null;
        var breaches = await RefusalsAsync(sequence, serial, elsewhere, looksAcross ? factory.WhyAway : null);
        var admission = new Admission(sequence.IsReference(serial), factory.Caveat is { } caveat ? [caveat] : []);
        admission = await DatedAsync(admission, serial, elsewhere);
        if (breaches is [])
        {
            return admission;
        }

        if (word is null)
        {
            throw new RuleRefusedException(breaches);
        }

        List<string> notes =
            [$"Engineer {word.Engineer} overrode the line rules: {word.Reason}", .. breaches.Select(each => $"Overridden: {each.Why}")];
        var detail = $"{serial} in socket {socket.Socket}: {word.Reason} ({string.Join(' ', breaches.Select(each => each.Why))})";
        await journal.AuditAsync(new(clock.GetLocalNow(), socket.Station, word.Engineer, AuditAction.Override, detail));
        return admission with { Notes = [.. notes, .. admission.Notes] };
    }

    /// <summary>A socket's own condition never depends on the server.</summary>
    public Task<SocketCondition> ConditionAsync(Sequence sequence) => AskAsync(
        sequence, elsewhere: null, async rules => new SocketCondition(null, await rules.BlocksAsync(), await rules.WarningsAsync()));

    private async Task<IReadOnlyList<Breach>> RefusalsAsync(Sequence sequence, string serial, UnitTrail? elsewhere, string? whyAway)
    {
        var breaches = await AskAsync(sequence, elsewhere, rules => rules.RefusalsAsync(serial));
        if (whyAway is not { } why)
        {
            return breaches;
        }

        // What this station saw for itself still counts. That it saw nothing proves nothing.
        List<Breach> known = [.. breaches.Where(breach => !breach.IsForLackOfRuns)];
        Breach away = new(LineRule.ServerAway, $"{serial} cannot be checked across stations. {why}", "Scan it again once that is mended.");
        return factory.RefusesWhenAway ? [.. known, away] : known;
    }

    /// <summary>The reference unit keeps the clock's date, since that says which shift it vouches for.</summary>
    private async Task<Admission> DatedAsync(Admission admission, string serial, UnitTrail? elsewhere)
    {
        var earliest = admission.IsReference ? null : await journal.AskAsync(elsewhere, history => history.EarliestNextAsync(serial));
        var now = clock.GetLocalNow();
        var note = FormattableString.Invariant($"{Admission.Redated}, since the station's clock showed {now:yyyy-MM-dd HH:mm:ss zzz}.");
        return admission with { Earliest = earliest, Notes = earliest > now.AddSeconds(1) ? [.. admission.Notes, note] : admission.Notes };
    }

    private Task<T> AskAsync<T>(Sequence sequence, UnitTrail? elsewhere, Func<RuleCheck, Task<T>> ask) =>
        journal.AskAsync(elsewhere, history => ask(new(sequence, socket, history, clock)));
}
