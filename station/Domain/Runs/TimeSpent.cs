using System.Text.Json.Serialization;

namespace Station.Domain;

/// <summary>Where seconds went. Each moment is counted once, so the parts add up to the whole.</summary>
/// <param name="Bus">Transfers with the unit and its pins, with the adapter's round trips.</param>
/// <param name="Waits">Those that the unit or the sequence requires: booting, settling, erasing.</param>
/// <param name="Instruments">Exchanges with instruments, with their measuring time, and other programs.</param>
/// <param name="Locks">Waiting for an instrument that another socket holds.</param>
/// <param name="Station">What is left: this program and its records.</param>
internal sealed record TimeSpent(double Bus, double Waits, double Instruments, double Locks, double Operator, double Station)
{
    /// <summary>For a whole run: after its last step, in which the socket itself makes sure that the unit is off.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public double SwitchingOff { get; init; }

    /// <summary>Null for a run that kept no account, such as an imported one.</summary>
    public static TimeSpent? Of(RunRecord run)
    {
        var parts = run.Steps.SelectMany(step => step.EarlierAttempts.Append(step))
            .SelectMany(attempt => attempt.Figures).OfType<TimeFigure>().Select(figure => figure.Spent).ToList();
        double Sum(Func<TimeSpent, double> of) => Math.Round(parts.Sum(of), 6);
        var counted = Sum(part => part.Bus + part.Waits + part.Instruments + part.Locks + part.Operator + part.Station);
        return parts is [] ? null : new(
            Sum(part => part.Bus), Sum(part => part.Waits), Sum(part => part.Instruments),
            Sum(part => part.Locks), Sum(part => part.Operator), Sum(part => part.Station))
        {
            SwitchingOff = Math.Max(0, Math.Round(run.Seconds - counted, 4)),
        };
    }
}
