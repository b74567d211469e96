namespace Station.Extending;

/// <summary>
/// The driver of a team's own unit, which has its own mains and a serial port or a TCP address. One is made for each attempt at a
/// step, so it keeps no state. If it is an <see cref="Devices.IThermometer"/> or an <see cref="Devices.IWhiteField"/>, the steps
/// that use those work with it.
/// </summary>
public abstract class CustomDevice
{
    /// <summary>For <c>power.on</c>. Returns once the unit is on and has warmed up.</summary>
    public abstract Task SwitchOnAsync();

    /// <summary>
    /// For <c>power.off</c>, and for the socket after every run. It works from any state, returns once the unit is confirmed off and
    /// has cooled, and otherwise throws, which locks the socket.
    /// </summary>
    public abstract Task SwitchOffAsync();
}
