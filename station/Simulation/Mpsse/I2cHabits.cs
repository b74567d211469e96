namespace Station.Simulation;

/// <summary>How the simulated target stretches the clock. TI gives no figures, so these are guesses.</summary>
internal sealed class I2cHabits
{
    /// <summary>After every byte that is acknowledged.</summary>
    public TimeSpan Stretch { get; set; } = TimeSpan.FromMicroseconds(20);

    /// <summary>Between a byte's eighth bit and its ACK.</summary>
    public TimeSpan StretchBeforeAck { get; set; }

    /// <summary>After the NACK that ends a read.</summary>
    public TimeSpan StretchAfterNack { get; set; }

    /// <summary>For <see cref="AdapterFault.Stretch"/>.</summary>
    public TimeSpan LongStretch { get; set; } = TimeSpan.FromMilliseconds(200);

    /// <summary>With adaptive clocking, every nth bit that is read straight after a stretch is 0. Zero for none.</summary>
    public int MisreadEvery { get; set; }
}
