namespace Station.Links;

internal enum PinMode
{
    Input,

    /// <summary>Low until it is set.</summary>
    Output,

    /// <summary>Pulls low or lets go, for a line that the unit drives too. It lets go until it is set.</summary>
    OpenDrain,
}

/// <summary>Where a named pin is wired.</summary>
/// <param name="Line">The adapter's own name for it: <c>AC0</c> on an FTDI chip, <c>17</c> on a GPIO chip.</param>
internal sealed record Pin(string Line, PinMode Mode);
