using static Station.Simulation.LittleEndian;

namespace Station.Simulation;

/// <summary>The controller's read commands.</summary>
internal sealed partial class SimulatedController
{
    // 60 Hz, in ticks of 15 MHz.
    private const int FramePeriod = 250_000;

    private static readonly Dictionary<byte, Query> Queries = new()
    {
        [0x0F] = new(1, (c, p) => c.SplashHeader(p[0])),
        [0x23] = new(c => [c.settings[Setting.Look][0], c.settings[Setting.Look][0], .. Four(FramePeriod)]), // look, sequence
        [0x26] = new(c => [.. c.CurrentLook.Header, .. c.CurrentLook.Header]), // sequence header
        [0x2C] = new(_ => [0x02]), // sequencer sync: automatic, on the internal VSYNC
        [0x57] = new(c => Two(c.CaicIsOn ? c.FullWhiteCentiwatts() : 0)),
        [0x5F] = new(c => [.. Enumerable.Range(0, 3).SelectMany(colour => Two(c.CaicIsOn ? (int)c.Drive.Codes[colour] : 0))]),
        [0x64] = new(_ => [0, 1, .. Four((2 << 20) | (1 << 12) | 34)]), // FPGA version 1.2, build 34
        [0x6F] = new(_ => [0x03]), // FPGA status: XPR mode, keying passed
        [0x81] = new(c => [.. c.settings[Setting.Labb], 32]), // with a gain of 1
        [0xBA] = new(_ => [.. Four(FramePeriod), .. Two(1360), .. Two(735), .. Two(1280), .. Two(720), .. Two(6000)]), // framing
        [0xD0] = new(c => c.status.ReadShort(c.flash.IsErasing, c.Variant.HoldsFlashError)),
        [0xD1] = new(c => c.status.ReadSystem(c.settings[Setting.LedEnable][0], c.Design.IsDual, !c.engine.Has(Fault.FollowerSilent))),
        [0xD2] = new(c => [.. c.table.SoftwareVersion, .. new byte[c.Variant.SoftwareVersionLength - 4]]),
        [0xD3] = new(1, (c, p) => p[0] == 2 ? c.status.ReadCommunication(c.Variant.CommunicationStatusLength) : null),
        [0xD4] = new(c => c.engine.Has(Fault.WrongController) ? [0x06] : [c.Variant.ControllerId]),
        [0xD5] = new(1, (c, p) => p[0] != 0 ? null
            : [0x60, 0x0D, 0, c.engine.Has(Fault.WrongDmd) ? c.Design.DmdId.Wrong : c.Design.DmdId.Right]),
        [0xD6] = new(c => c.Temperature()),
        [0xD9] = new(c => c.table.BuildVersion),
        [0xDC] = new(1, (c, p) => c.Training(p[0])),
        [0xDD] = new(4, (c, p) => c.flash.Precheck(p.U32(0))),
        [0xE3] = new(c => c.flash.Read(fromStart: true)),
        [0xE4] = new(c => c.flash.Read(fromStart: false)),
    };

    private FirmwareVariant Variant => engine.Variant;

    /// <summary>The plain reply of a setting, for those that declare no other.</summary>
    private Query? ReadBack(byte opcode) =>
        Design.Settings.Values.FirstOrDefault(setting => setting.Read == opcode) is { } read ? new(c => c.settings[read.Write]) : null;

    private CommandError Ask(Query query, byte[] p)
    {
        if (p.Length != query.Parameters)
        {
            return CommandError.ParameterCount;
        }

        var answer = query.Answer(this, p);
        reply = answer ?? [];
        return answer is null ? CommandError.InvalidValue : CommandError.None;
    }

    private byte[]? SplashHeader(byte index)
    {
        flash.NoteLoad();
        switch (table.ReadItem(BlockKind.Splash, "SPLA", index, atMost: SplashItem.HeaderSize))
        {
            case null:
                return null;
            case var header when SplashItem.HasHeader(header):
                return SplashItem.Describe(header);
            default:
                status.Flag(CommandError.Processing, lastOpcode);
                return new byte[13];
        }
    }

    private int FullWhiteCentiwatts()
    {
        var codes = Rgb.Each(colour => settings[Setting.LedCurrent].U16(2 * colour));
        return (int)Math.Round(100 * new LedDrive(codes, CurrentLook.Duty).Watts);
    }

    // Sign and magnitude in tenths of a degree, but no simulated unit is below freezing.
    private byte[] Temperature()
    {
        var fitted = !engine.Has(Fault.NoThermistor);
        status.Flag(fitted ? CommandError.None : CommandError.UnknownOpcode, lastOpcode);
        return Two(fitted ? (int)Math.Round(10 * engine.Celsius) : 0);
    }

    private byte[]? Training(byte parameter)
    {
        const int FullProfile = 0x10;
        var pair = engine.Training.ElementAtOrDefault(parameter & ~FullProfile);
        return (parameter & FullProfile) == 0 ? pair?.Summary : pair?.Profile(Variant.TrainingProfile);
    }

    /// <param name="Answer">The reply to these parameters, or null if their values are invalid.</param>
    private sealed record Query(int Parameters, Func<SimulatedController, byte[], byte[]?> Answer)
    {
        public Query(Func<SimulatedController, byte[]?> answer)
            : this(0, (controller, _) => answer(controller))
        {
        }
    }
}
