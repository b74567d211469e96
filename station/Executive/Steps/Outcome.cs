using System.Data.Common;
using Station.Domain;

namespace Station.Executive;

/// <summary>How a piece of work ended, before any measurement is taken into account.</summary>
internal sealed record Outcome(Verdict Verdict, string? Message = null)
{
    /// <summary>Hears of each exception that nobody foresaw. A record keeps only its message, and the log wants its stack.</summary>
    public static event Action<Exception>? SoftwareFaulted;

    public static Outcome Finished { get; } = new(Verdict.Pass);

    public static Outcome Of(Exception exception) => exception switch
    {
        UnitFailureException => new(Verdict.Fail, exception.Message),
        StationFaultException or BadInputException or IOException or DbException => new(Verdict.Error, exception.Message),
        _ => OfSoftware(exception),
    };

    private static Outcome OfSoftware(Exception exception)
    {
        // Work that was stopped or timed out unwinds by a cancellation.
        if (exception is not OperationCanceledException)
        {
            SoftwareFaulted?.Invoke(exception);
        }

        return new(Verdict.Error, $"Software fault ({exception.GetType().Name}): {exception.Message}");
    }
}
