using System.Globalization;

namespace Station.Domain;

/// <summary>A value with the limit that judged it. With no limit it is only recorded, and passes if it is usable.</summary>
internal sealed record Measurement(string Name, Value Value, string? Unit, Limit? Limit, Verdict Verdict)
{
    private const int UsualDigits = 5;
    private const int RoundTripDigits = 17;

    public bool IsJudged => Limit is not null && Verdict is Verdict.Pass or Verdict.Fail;

    public bool IsWarning => Verdict == Verdict.Pass && Limit?.Warns(Value) == true;

    /// <summary>The value for people, without its unit. It is rounded only as far as leaves it on its own side of the limit.</summary>
    public string Display()
    {
        if (Value.Number is not { } number || !double.IsFinite(number) || double.IsInteger(number))
        {
            return Value.ToString();
        }

        for (var digits = UsualDigits; digits < RoundTripDigits; digits++)
        {
            Value rounded = double.Parse(number.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
            if (Limit?.Admits(rounded) == Limit?.Admits(Value))
            {
                return rounded.ToString();
            }
        }

        return Value.ToString();
    }
}
