using Station.Domain;

namespace Station.Db;

/// <summary>A number that a run measured, with the unit and limit that it had then.</summary>
/// <param name="Value">NaN where it is missing.</param>
internal readonly record struct Sample(RunBrief Run, double Value, Measurand Of)
{
    /// <summary>False for NaN and the infinities, and for stand-ins such as the largest double, whose square would overflow.</summary>
    public bool IsUsable => Math.Abs(Value) < 1e150;
}

/// <summary>A measurement's name, unit and limit.</summary>
internal sealed record Measurand(string Name, string? Unit, Limit? Limit)
{
    /// <summary>From the columns of <c>quantities</c>, where empty text stands for none.</summary>
    public static Measurand Read(string name, string unit, string limits) =>
        new(name, unit is "" ? null : unit, limits is "" ? null : RecordJson.Read<Limit>(limits));

    public Measurement With(StoredValue value, Verdict verdict) => new(Name, value.ToValue(), Unit, Limit, verdict);
}

/// <summary>Every value of one measurement in one step, oldest first. There is at least one.</summary>
internal sealed record Series(string Product, string Operation, string Step, string Name, IReadOnlyList<Sample> Samples)
{
    /// <summary>Whether another step of this product and operation has a measurement of the same name.</summary>
    public bool IsRepeated { get; init; }
}
