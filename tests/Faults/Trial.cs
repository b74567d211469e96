using Station.Cli;
using Station.Db;
using Station.Executive;
using Station.Simulation;

namespace Station.Tests.Faults;

/// <summary>One unit on a bench of its own, tested by the real executive, drivers and store, with at most one mishap.</summary>
internal sealed class Trial
{
    private Trial(Subject subject, Fault? defect, Strike? strike) => (Subject, Defect, Strike) = (subject, defect, strike);

    public Subject Subject { get; }

    public Fault? Defect { get; }

    public Strike? Strike { get; }

    public Saboteur Saboteur { get; private set; }

    public Result Run { get; private set; }

    /// <summary>Of a good unit that did not pass, once the link was mended.</summary>
    public Result? Retest { get; private set; }

    public bool WasStoredAsShown { get; private set; }

    public bool WasLocked { get; private set; }

    public bool WasOff { get; private set; }

    /// <summary>Whether the socket had the unit off and took units again, once the link was mended.</summary>
    public bool Recovered { get; private set; }

    public IReadOnlyList<string> Harm { get; private set; }

    public static async Task<Trial> RunAsync(Subject subject, Fault? defect, Strike? strike)
    {
        var trial = new Trial(subject, defect, strike);
        await trial.RunAsync();
        return trial;
    }

    public override string ToString() =>
        $"{Subject.Name}, {Defect?.Name ?? "good"}: {Strike?.Mishap} at {Strike?.Site} #{Strike?.Occurrence}, seed {Strike?.Seed}. {Run}";

    private async Task RunAsync()
    {
        using var folder = new TempFolder();
        var (data, clock, stop) = (new DataFolder(folder.Path), new SimulatedClock(History.Start), new StopSignal());
        var truth = Truth.Of(Subject.Family, Subject.File, clock, Defect is null ? [] : [Defect]);
        Saboteur = new(Strike, stop);
        var fixture = Subject.Family.CreateFixture(Subject.File, new FaultyLinks(Saboteur, clock).Around(truth.Wiring), clock, null);
        var (contents, white) = ("", default(Chromaticity?));
        using var journal = await Journal.OpenAsync(data, simulated: true);
        var socket = new Socket(new("EOL-1", "A", true, fixture, journal, journal, clock, Hear));

        Run = await TestAsync(stop);
        (WasLocked, WasOff, Saboteur.IsOver) = (socket.WhyLocked is not null, truth.IsOff(), true);
        Recovered = await socket.SecureAsync() is null && truth.IsOff();
        Harm = [.. truth.Harm().Select(harm => $"{harm}")];
        using (var records = await Records.OpenAsync(data))
        {
            var stored = await records.RunsOfAsync(Run.Record.Serial!, new(TimeZoneInfo.Utc));
            WasStoredAsShown = stored is [var only] && RecordJson.Write(only) == RecordJson.Write(Run.Record);
        }

        Retest = Defect is null && !Run.Passed && Recovered && Harm is [] ? await TestAsync(new()) : null;

        async Task<Result> TestAsync(StopSignal signal) =>
            new(await socket.TestAsync(Subject.File.Sequence, new(Subject.Family.SampleSerial(1)), signal), contents, white);

        void Hear(SocketEvent news)
        {
            // A projector forgets its mask in stand-by, so the unit is looked at before its teardown.
            contents = news is StepStarted("power.off") ? truth.Fingerprint : contents;
            white = news is StepFinished({ Name: "white.calibrate" }) ? truth.Light?.Invoke().Chromaticity : white;
            Saboteur.Hear(news);
        }
    }

    /// <summary>A run: its record as shown, and the truth about the unit.</summary>
    internal sealed record Result(RunRecord Record, string Contents, Chromaticity? White)
    {
        public bool Passed => Record.Verdict == Verdict.Pass;

        public override string ToString() => $"{Record.Verdict}: {string.Join(" | ", RunText.Causes(Record))}";
    }
}
