namespace Station.Devices;

/// <summary>In the order of the controller's codes. The FPGA numbers its colours differently.</summary>
internal enum ScreenColour
{
    Black,
    Red,
    Green,
    Blue,
    Cyan,
    Magenta,
    Yellow,
    White,
}

internal enum LedMethod
{
    Manual,

    /// <summary>The currents follow the picture, which spoils any measurement of light.</summary>
    Caic,
}

/// <summary>D0h.</summary>
/// <param name="Faults">The names of the fault bits that were set, with the causes of a communication error.</param>
internal sealed record ShortStatus(byte Raw, FieldValues Bits, IReadOnlyList<string> Faults)
{
    /// <summary>The main application has started. It may have faults to report.</summary>
    public bool IsRunning => Bits.Flag("main_application") && Bits.Flag("initialised");

    public bool IsErasing => Bits.Flag("erasing");

    public bool HasFlashError => Bits.Flag("flash_error");

    public override string ToString() => $"D0h = {Raw:X2}" + (Faults.Count > 0 ? $" ({string.Join(", ", Faults)})" : "");
}

/// <summary>D1h.</summary>
/// <param name="Faults">The names of the fault bits that were set.</param>
internal sealed record SystemStatus(FieldValues Bits, IReadOnlyList<string> Faults)
{
    public bool IsDualController => Bits.Flag("dual_controller");

    public bool FollowerAnswered => Bits.Flag("follower_answered");
}

/// <param name="Code">A DLPC3437 should give 7, or 9 if its guide is right.</param>
/// <param name="Name">The part that TI's libraries give this code to.</param>
internal sealed record ControllerId(int Code, string Name);

/// <param name="Id">The bytes to compare, such as <c>60 00 7F</c>: all but the second.</param>
/// <param name="Bytes">All four, for the record.</param>
internal sealed record DmdId(string Id, string Bytes);

/// <param name="Version">Major, minor and build. The order of the reply is disputed: record it, but put no limit on it.</param>
internal sealed record FpgaVersion(string Version, string Bytes);

/// <summary>Each colour's share of a frame, in per cent.</summary>
internal readonly record struct DutyCycles(double Red, double Green, double Blue);

/// <param name="Size">Bytes of picture data.</param>
internal sealed record SplashHeader(int Width, int Height, int Size, string PixelFormat, string Compression)
{
    public static SplashHeader From(FieldValues values) => new(
        values.Integer("width"), values.Integer("height"), values.Integer("size"),
        values.Text("pixel_format"), values.Text("compression"));
}

/// <summary>The last training of one DMD pin pair, in DLL values from 0 to 50.</summary>
/// <param name="Pair">A to H.</param>
/// <param name="IsSelected">False for a pair that this firmware does not use; the rest then means nothing.</param>
/// <param name="Profile">For each DLL value, <c>P</c> if it passed and <c>F</c> if it failed.</param>
internal sealed record PairTraining(char Pair, bool IsSelected, bool HasError, int Chosen, int Low, int High, string Profile)
{
    /// <summary>The narrowest window that TI counts as trained.</summary>
    public const int MinWidth = 20;

    public int Width => Math.Max(0, High - Low + 1);

    /// <summary>From the chosen value to the nearer edge of the window. Negative if it lies outside.</summary>
    public int Margin => Math.Min(Chosen - Low, High - Chosen);
}
