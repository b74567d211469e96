using Station.Db;
using Station.Domain;
using Station.Executive;

namespace Station.Hosting;

/// <summary>
/// One socket's view of a unit's past: the station's own records, and the server's if there is one. The server is never asked while
/// the journal is held, and not again for a unit that it has kept waiting once.
/// </summary>
internal sealed class FactoryHistory(Journal journal, FactoryServer? server, ServerPolicy policy, bool simulated, Clock clock)
    : IUnitHistory
{
    private readonly FactoryServer? server = server?.Within(policy.Timeout);
    private bool mustAnswer;

    /// <summary>Why the server could not be asked about this unit, or null.</summary>
    public string? WhyAway { get; private set; }

    public bool RefusesWhenAway => policy.WhenAway == WhenAway.Refuse;

    public string? Caveat => WhyAway is null ? null : $"{Admission.Unchecked}. {WhyAway}";

    /// <summary>Gives the server a new chance.</summary>
    public void NextUnit() => (WhyAway, mustAnswer) = (null, false);

    /// <summary>What the server knows of a unit at the door. Null if it is away, or there is none.</summary>
    public async Task<UnitTrail?> ElsewhereAsync(string serial)
    {
        var trail = await AskAsync([serial], clue: null);

        // A unit that gets in although the server is away has an engineer's word for it.
        mustAnswer = RefusesWhenAway && trail is not null;
        return trail;
    }

    public Task KeepAsync(RunRecord run, string name, byte[] bytes) => journal.KeepAsync(run, name, bytes);

    public Task<byte[]?> RecallAsync(RunRecord run, string name) => journal.RecallAsync(run, name);

    public async Task<bool> MayBeUnfinishedElsewhereAsync(RunRecord run) =>
        server is not null
        && (await AskAsync([run.Serial!], clue: null) is not { } there
            || there.HasUnfinishedBeyond(await journal.TrailAsync([run.Serial!], clue: null), run.Product));

    /// <summary>Only this station's, since a start depends on its own colorimeter and fixture too.</summary>
    public Task<IReadOnlyList<Figure>> RecallFiguresAsync(RunRecord run, string step, int runs) =>
        journal.RecallFiguresAsync(run, step, runs);

    public async Task<(string? Value, string? Serial)> RecallPairingAsync(string product, string serial, string name, string value) =>
        (await FollowAsync(serial, Clue.Said(name, value))).Pairing(product, serial, value);

    public async Task<string?> FindOtherUnitWithAsync(string component, string serial) =>
        (await FollowAsync(serial, Clue.Component(component))).OtherUnitWith(component, serial);

    /// <summary>Each side is asked about the units that the other found, since it may know that one gave the label up.</summary>
    private async Task<UnitTrail> FollowAsync(string serial, Clue clue)
    {
        var here = await journal.TrailAsync([serial], clue);
        return await AskAsync(here.Serials, clue) is { } there ? there.And(await journal.TrailAsync(there.Serials, clue))
            : mustAnswer ? throw new StationFaultException($"The label cannot be checked across stations. {WhyAway}")
            : here;
    }

    private async Task<UnitTrail?> AskAsync(IEnumerable<string> serials, Clue? clue)
    {
        if (server is null || WhyAway is not null)
        {
            return null;
        }

        try
        {
            // Left to end by itself if it is late: even cancelling it would wait for the network.
            return await clock.WaitOutsideAsync(() => Task.Run(() => server.AskAsync(async connection =>
            {
                await server.RequireKindAsync(connection, simulated);
                return await UnitTrail.ReadAsync(connection, serials, clue);
            })).WaitAsync(policy.Timeout));
        }
        catch (Exception exception) when (exception is TimeoutException or StationFaultException)
        {
            WhyAway = exception is TimeoutException
                ? $"The server {server.Name} did not answer within {Duration.Format(policy.Timeout)}."
                : exception.Message;
            return null;
        }
    }
}
