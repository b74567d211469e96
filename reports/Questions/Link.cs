namespace Station.Reports;

/// <summary>The questions that can be asked, and the files that a unit's history offers.</summary>
internal enum Topic
{
    Overview,
    Yield,
    Failures,
    Capability,
    Tester,
    WhatIf,
    Recall,
    Unit,
    Certificate,
    Trace,
    Kept,
}

/// <summary>A further question. It has the filters of the one that led to it, changed by these terms.</summary>
internal sealed record Link(Topic Topic, params IReadOnlyList<(string Name, string? Value)> Terms)
{
    public static Link? ToUnit(string? serial) => string.IsNullOrEmpty(serial) ? null : new(Topic.Unit, ("serial", serial));
}
