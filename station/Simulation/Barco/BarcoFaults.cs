namespace Station.Simulation;

/// <summary>The defects of a simulated Barco projector.</summary>
internal static class BarcoFaults
{
    public static readonly Fault NoAnswer = new("no-answer", "The projector is dead: it neither obeys nor answers.", true);
    public static readonly Fault NoStrike = new("no-strike", "The lamp never strikes, so the projector stays in stand-by.", true);
    public static readonly Fault LampDropsOut = new("lamp-drops-out", "The lamp goes out 20 s after it strikes.", true);
    public static readonly Fault WornLamp = new("worn-lamp", "The lamp has run for over 900 of its 1000 hours.", true);
    public static readonly Fault DimLamp = new("dim-lamp", "The lamp gives 40 % of its nominal light.", true);
    public static readonly Fault DeadBlue = new("dead-blue", "The blue panel passes no light; the status does not say so.", true);
    public static readonly Fault BalanceIgnored = new("balance-ignored", "The colour balance is stored, but has no effect.", true);
    public static readonly Fault BalanceNotStored = new("balance-not-stored", "A colour balance is accepted, but not kept.", true);
    public static readonly Fault NoBlanking = new("no-blanking", "Programmable blanking is not fitted, and is refused.", true);
    public static readonly Fault WrongPanel = new("wrong-panel", "An 800 × 600 panel is fitted.", true);
    public static readonly Fault OldSoftware = new("old-software", "The software is version 0.98.", true);
}

/// <summary>Treatment that could harm a real projector. The simulated one takes note, so that a test can insist on none.</summary>
internal enum BarcoAbuse
{
    /// <summary>
    /// A blanking shape left the panel or ran backwards. One far outside also resets the processor, and the lamp goes out.
    /// </summary>
    BadShape,

    /// <summary>It was told to switch on before its lamp had cooled.</summary>
    StruckWhileHot,

    /// <summary>It lost its mains while it was on or cooling.</summary>
    UnpluggedWhileHot,
}
