using Station.Domain;
using Station.Executive;

namespace Station.Cli;

internal static class ExitCode
{
    public const int Success = 0, Fail = 1, BadInput = 2, StationError = 3, Aborted = 4;

    public static int Of(Verdict verdict) => verdict switch
    {
        Verdict.Pass => Success,
        Verdict.Fail => Fail,
        Verdict.Aborted => Aborted,
        _ => StationError,
    };

    /// <summary>Of a unit that was not tested.</summary>
    public static int OfRefusal(Exception refusal) =>
        refusal is BadInputException || (refusal is RuleRefusedException rules && rules.Breaches.All(breach => breach.IsUnits))
            ? BadInput
            : StationError;
}
