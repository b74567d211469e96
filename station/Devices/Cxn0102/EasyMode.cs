using static Station.Devices.Declare;

namespace Station.Devices;

/// <summary>
/// One of the CXN0102's two guided adjustments, in which the module shows its own pattern and moves a step at a time.
/// </summary>
/// <param name="Stages">The first <paramref name="Next"/> enters the first stage. The one after the last stage saves.</param>
internal sealed record EasyMode(
    string Name, Cxn0102Mode Mode, int Stages, DeviceCommand Next, DeviceCommand Plus, DeviceCommand Minus, DeviceCommand Leave)
{
    public IEnumerable<DeviceCommand> Commands => [Next, Plus, Minus, Leave];

    /// <param name="first">The four opcodes follow each other.</param>
    public static EasyMode Declare(string name, byte first, Cxn0102Mode mode, int stages) => new(
        name, mode, stages,
        Order($"easy-{name}", first, $"Starts or advances the guided {name}. Call {stages + 1} saves it."),
        Order($"easy-{name}-plus", (byte)(first + 1), "One step up or right."),
        Order($"easy-{name}-minus", (byte)(first + 2), "One step down or left."),
        Order($"easy-{name}-leave", (byte)(first + 3), $"Ends the guided {name}.", Flag("save", U8(1))));
}
