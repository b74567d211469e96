using Station.Hosting;

namespace Station.Tests.Faults;

/// <summary>What must hold after every trial.</summary>
/// <param name="contents">What an undisturbed run leaves in a good unit.</param>
internal sealed class Promise(string contents)
{
    // Every example is calibrated to D65. The meter's noise can put a white that reads as just inside a little outside.
    private const double Noise = 0.0005;

    private static readonly Chromaticity D65 = new(0.3127, 0.3290);

    /// <param name="calm">The same unit's trial without the mishap. A defect can lock the socket by itself.</param>
    /// <returns>Null if it was kept.</returns>
    public string? BreachIn(Trial trial, Trial calm) =>
        !trial.Saboteur.HasStruck ? "the mishap's transfer never came"
        : trial.Run.Passed && trial.Defect is not null ? "a defect passed"
        : trial.Run.Passed && FlawIn(trial.Run) is { } flaw ? $"it passed, but {flaw}"
        : !trial.WasStoredAsShown ? "the stored record is not the one shown"
        : !trial.WasOff && !(trial.WasLocked && Says(trial, "could not be confirmed off")) ? "it was left on, and nothing says so"
        : !trial.WasOff && !IsUnplugged(trial, trial.Subject.Family is MainsFamily ? "unit" : "supply")
            ? "it was left on, though it could be reached"
        : !trial.Recovered && calm.Recovered ? "the socket did not recover"
        : trial.Harm is [_, ..] && !IsHarmUnavoidable(trial) ? $"it was harmed: {string.Join(", ", trial.Harm)}"
        : trial.Harm is [_, ..] && trial.Run.Passed ? "it passed, though it was harmed"
        : Says(trial, "Software fault") ? "an exception was not expected"
        : trial is { Defect: null, Run.Record.Verdict: Verdict.Fail } && !LooksLikeTheUnit(trial.Strike!) ? "a good unit was blamed"
        : trial.Retest is { Passed: false } retest ? $"the retest gave {retest}"
        : trial.Retest is not null && FlawIn(trial.Retest) is { } left ? $"the retest passed, but {left}"
        : null;

    private static bool Says(Trial trial, string text) => $"{trial.Run}".Contains(text, StringComparison.Ordinal);

    private static bool IsUnplugged(Trial trial, params string[] links) =>
        trial.Strike is { Mishap: Mishap.Unplugged } strike && links.Contains(strike.Site.Link);

    /// <summary>
    /// With its cable pulled, a unit cannot be told to park or shut down, and a flash write cannot be finished. An interlock that
    /// reads as open is obeyed at once, and is never given a second look.
    /// </summary>
    private static bool IsHarmUnavoidable(Trial trial) =>
        IsUnplugged(trial, "unit", "pins", "flash") || trial.Strike is { Mishap: Mishap.Garbled, Site.Kind: "read INTERLOCK" };

    /// <summary>A wrong or missing answer on the unit's own wires cannot be told from a bad unit.</summary>
    private static bool LooksLikeTheUnit(Strike strike) =>
        strike is { Site.Link: "unit" or "flash" or "pins", Mishap: not (Mishap.Unplugged or Mishap.Stop) };

    private string? FlawIn(Trial.Result result) =>
        result.Contents != contents ? $"it holds {result.Contents} and not {contents}"
        : result.White?.DistanceTo(D65) is { } error && error > result.Record.Measurement("white_error").Limit!.Max + Noise
            ? $"its white is {error:0.0000} off"
        : null;
}
