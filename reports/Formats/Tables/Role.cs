namespace Station.Reports;

/// <summary>What a table's column holds. Those from <see cref="Step"/> to <see cref="Limit"/> need a row for each measurement.</summary>
internal enum Role
{
    Serial,
    Started,

    /// <summary>The time of day, where <see cref="Started"/> is only a date.</summary>
    Time,
    Finished,
    Seconds,
    Verdict,
    Run,
    Lot,
    Product,
    Part,
    Operation,
    Station,
    Socket,
    Operator,
    Firmware,
    Simulated,
    Reference,
    Ended,
    RunDetails,
    Step,
    Measurement,
    Value,
    Unit,
    Min,
    Max,
    StepVerdict,
    MeasurementVerdict,
    ValueType,
    Limit,

    /// <summary>A measurement's own column, whatever its heading suggests. Any number of columns can have this role, or the next.</summary>
    Measured,
    Ignored,
}
