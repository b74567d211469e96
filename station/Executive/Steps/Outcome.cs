using System.Data.Common;
using Station.Domain;

namespace Station.Executive;

/// <summary>How a piece of work ended, before any measurement is taken into account.</summary>
internal sealed record Outcome(Verdict Verdict, string? Message = null)
{
    public static Outcome Finished { get; } = new(Verdict.Pass);

    public static Outcome Of(Exception exception) => exception switch
    {
        UnitFailureException => new(Verdict.Fail, exception.Message),
        StationFaultException or BadInputException or IOException or DbException => new(Verdict.Error, exception.Message),
        _ => new(Verdict.Error, $"Software fault ({exception.GetType().Name}): {exception.Message}"),
    };
}
