namespace Station.Domain;

/// <summary>The outcome of a run, a step or a measurement.</summary>
internal enum Verdict
{
    /// <summary>A planned step or measurement that the run never reached.</summary>
    NotRun,

    /// <summary>A step whose condition was false, or a measurement that does not apply to this unit.</summary>
    Skipped,

    /// <summary>A run that has not ended.</summary>
    Running,
    Pass,

    /// <summary>The unit is bad.</summary>
    Fail,

    /// <summary>The fixture, an instrument or the software failed, so the unit is unproven.</summary>
    Error,

    /// <summary>Cut short, so the unit is unproven.</summary>
    Aborted,
}

/// <summary>Why a run ended. It is kept apart from the verdict: a stopped run may already have failed.</summary>
internal enum Ending
{
    Completed,
    Failure,
    Fault,
    Operator,
    Signal,
    Interrupted,
}
