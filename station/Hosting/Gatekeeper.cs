using Station.Db;
using Station.Domain;
using Station.Executive;

namespace Station.Hosting;

/// <summary>Lets units into one socket by the line rules, and sees that each override is on record.</summary>
internal sealed class Gatekeeper(SocketPolicy socket, Journal journal, Clock clock)
{
    /// <exception cref="RuleRefusedException">A rule refuses the unit, and there is no override.</exception>
    public async Task<Admission> AdmitAsync(Sequence sequence, string serial, Override? word)
    {
        word?.RequireComplete();
        var admission = Admission.Ordinary with { IsReference = sequence.IsReference(serial) };
        if (await AskAsync(sequence, rules => rules.RefusalsAsync(serial)) is not [_, ..] breaches)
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
        return admission with { Notes = notes };
    }

    public Task<SocketCondition> ConditionAsync(Sequence sequence) =>
        AskAsync(sequence, async rules => new SocketCondition(null, await rules.BlocksAsync(), await rules.WarningsAsync()));

    private Task<T> AskAsync<T>(Sequence sequence, Func<RuleCheck, Task<T>> ask) =>
        journal.AskAsync(history => ask(new(sequence, socket, history, clock)));
}
