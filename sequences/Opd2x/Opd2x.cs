using Station.Devices;
using Station.Domain;

namespace Station.Sequences;

/// <summary>The OPD2xM, and the bare OPD2x on the fixture's controller board, as sequence files describe them.</summary>
internal static class Opd2x
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(10);

    // The notes do not name the chip. These are the DLPC3438 and DLPC3433, and the 0.3 inch 720p DMD.
    public static LightEngine Module { get; } = new("opd2xm", Opd2xCommands.Profile(), HasThermistor: true, ColourCorrection.None)
    {
        Power = PowerRule.ByTime,
        Divider = new(),
        Board = new([5, 1], ["60 00 68", "60 00 72"]) { MayHoldMakersWhite = true },
        OwnDrivers = [typeof(Opd2xDisplay)],
    };

    public static LightEngine Bare { get; } = Module with { Name = "opd2x", Board = Module.Board with { IsFixtures = true } };

    public static DeviceType ModuleType { get; } = new(Module.Name, root => Read(Module, root));

    public static DeviceType BareType { get; } = new(Bare.Name, root => Read(Bare, root));

    private static LightEngine Read(LightEngine usual, Settings root)
    {
        var (controller, thermistor) = (root.Section("controller"), root.Section("thermistor"));
        var engine = (usual with { Profile = Opd2xCommands.Profile(ReadCapabilities(usual, root)) }).With(root, controller);
        var (power, divider) = (engine.Power, engine.Divider!);
        return engine with
        {
            // The usual times are the least that the notes allow.
            Power = power with
            {
                Standby = controller.Optional("standby_time")?.Time(power.Standby, LongestWait) ?? power.Standby,
                Quiet = controller.Optional("quiet_time")?.Time(power.Quiet!.Value, LongestWait) ?? power.Quiet,
                Parking = controller.Optional("parking_time")?.Time(power.Parking, LongestWait) ?? power.Parking,
                Addresses = controller.Optional("address") is null ? power.Addresses : [engine.Profile.Address],
            },
            Divider = new(
                thermistor.Optional("pull_up_ohms")?.Number(100, 1e6) ?? divider.PullUpOhms,
                thermistor.Optional("rail_volts")?.Number(1, 12) ?? divider.RailVolts),
        };
    }

    private static List<Dlpc34xxCapability> ReadCapabilities(LightEngine engine, Settings root)
    {
        var listed = root.Optional("capabilities");
        List<Dlpc34xxCapability> capabilities =
        [
            .. (listed?.List() ?? []).Select(name => name.Choice(Names.All<Dlpc34xxCapability>(), "capability"))
                .OfType<string>().Select(Names.Parse<Dlpc34xxCapability>),
        ];
        if (capabilities.Contains(Dlpc34xxCapability.Flash))
        {
            if (engine.Board.IsFixtures)
            {
                listed!.Refuse($"'flash' cannot be switched on: {ControllerBoard.NothingIsStored}");
            }
            else if (!capabilities.Contains(Dlpc34xxCapability.Status))
            {
                listed!.Refuse("'flash' needs 'status' too, which alone tells when an erase has ended or a write has failed.");
            }
        }

        return capabilities;
    }
}
