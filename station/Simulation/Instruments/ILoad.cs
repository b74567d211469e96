namespace Station.Simulation;

/// <summary>What is wired to a simulated supply.</summary>
internal interface ILoad
{
    /// <summary>What it would draw at this voltage and time, if nothing changes before then.</summary>
    double Amps(double volts, TimeSpan at);

    void SetVolts(double volts);
}
