using System.Globalization;

namespace Station.Domain;

/// <summary>What a step measured: a number, text, true or false. The default is a missing value.</summary>
internal readonly record struct Value
{
    private readonly object? content;

    private Value(object? content) => this.content = content;

    public static Value Missing => default;

    public double? Number => content as double?;

    public string? Text => content as string;

    public bool? Boolean => content as bool?;

    public bool IsMissing => content is null;

    /// <summary>False for a missing value, NaN and the infinities, none of which can pass.</summary>
    public bool IsUsable => content is double number ? double.IsFinite(number) : content is not null;

    public static implicit operator Value(double number) => new(number);

    public static implicit operator Value(string? text) => new(text);

    public static implicit operator Value(bool boolean) => new(boolean);

    /// <summary>The value in full, in the invariant culture.</summary>
    public override string ToString() => content switch
    {
        double number => Decimals(number.ToString(CultureInfo.InvariantCulture)),
        bool boolean => boolean ? "true" : "false",
        string text => text,
        _ => "no value",
    };

    /// <summary>0.000075 is easier to hold against a limit of 0.002 than 7.5E-05 is.</summary>
    private static string Decimals(string number) => number.Contains("E-0", StringComparison.Ordinal)
        ? decimal.Parse(number, NumberStyles.Float, CultureInfo.InvariantCulture).ToString(CultureInfo.InvariantCulture)
        : number;
}
