using Station.Devices;

namespace Station.Sequences;

/// <summary>One number for each of red, green and blue. Arithmetic goes colour by colour.</summary>
internal readonly record struct Rgb(double Red, double Green, double Blue)
{
    public static readonly IReadOnlyList<string> Names = ["red", "green", "blue"];

    public IReadOnlyList<double> Values => [Red, Green, Blue];

    public double Max => Values.Max();

    /// <summary>The name of the first colour that is not a positive amount, if any is not.</summary>
    public string? Lacking =>
        Names.Zip(Values).FirstOrDefault(each => each.Second is not (> 0 and < double.PositiveInfinity)).First;

    public double this[int colour] => Values[colour];

    public static Rgb Of(LedCodes codes) => new(codes.Red, codes.Green, codes.Blue);

    public static Rgb Of(DutyCycles duty) => new(duty.Red, duty.Green, duty.Blue);

    public static Rgb Of(IReadOnlyList<double> values) => Each(colour => values[colour]);

    public static Rgb All(double value) => new(value, value, value);

    public static Rgb Each(Func<int, double> of) => new(of(0), of(1), of(2));

    public static Rgb operator *(Rgb a, Rgb b) => Each(colour => a[colour] * b[colour]);

    public static Rgb operator /(Rgb a, Rgb b) => Each(colour => a[colour] / b[colour]);

    /// <summary>The nearest whole codes from 1 up to the ceiling.</summary>
    public LedCodes ToCodes(LedCodes ceiling) => new(Code(Red, ceiling.Red), Code(Green, ceiling.Green), Code(Blue, ceiling.Blue));

    private static int Code(double wanted, int ceiling) => Math.Min(ceiling, Math.Max(1, (int)Math.Round(wanted)));
}
