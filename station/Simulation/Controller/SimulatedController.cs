using Station.Domain;

namespace Station.Simulation;

/// <summary>A DLPC34xx from one boot until it stops, so all that it holds is volatile. This part takes writes.</summary>
internal sealed partial class SimulatedController
{
    private const byte RunBatchFile = 0x2D;
    private const byte ShowSplash = 0x35;
    private const byte BatchDelay = 0xDB;

    // On full white, CAIC's currents are within 4 codes of 54h.
    private const int CaicShortfall = 4;

    private readonly SimulatedEngine engine;
    private readonly FlashTable table;
    private readonly FlashPort flash;
    private readonly IReadOnlyList<Look> looks;
    private readonly byte[]? autoInit;
    private readonly Status status = new();
    private readonly Dictionary<byte, byte[]> settings;
    private byte lastOpcode;
    private byte[] reply = [];
    private TimeSpan delay;

    public SimulatedController(Clock clock, SimulatedEngine engine, FlashTable table)
    {
        (this.engine, this.table) = (engine, table);
        settings = Design.Settings.ToDictionary(entry => entry.Key, entry => entry.Value.Initial);
        flash = new FlashPort(clock, engine, table, status);
        looks = Look.ReadAll(engine.Flash, table);
        autoInit = table.ReadItem(BlockKind.BatchFiles, "BATC", 0);
        Screen = new Screen(settings);
    }

    public Screen Screen { get; }

    public LedDrive Drive { get; private set; }

    public bool IsInFlashJob => flash.IsInJob;

    private EngineDesign Design => engine.Design;

    private Look CurrentLook => looks.ElementAtOrDefault(settings[Setting.Look][0]) ?? Look.Dark;

    private bool CaicIsOn => settings[Setting.LedMethod][0] == 1;

    /// <summary>Checks the hardware and runs batch file 0. Returns the time that the file's delays take.</summary>
    public TimeSpan Initialise()
    {
        status.Flag(SystemError.DmdDevice | SystemError.ProductConfiguration, when: engine.Has(Fault.WrongDmd));
        status.Flag(SystemError.DmdTraining, when: engine.Training.Any(pair => pair.Failed));
        status.Flag(SystemError.GreenLed, when: engine.Has(Fault.LedDriverError));
        status.Flag(SystemError.Sequence, when: looks.Count == 0 || looks.Count != table.Count(BlockKind.Looks, "LOOK"));
        status.Flag(autoInit is null ? CommandError.BatchFile : Run(autoInit), RunBatchFile);
        return delay;
    }

    /// <summary>One write transaction. Returns how long the controller then stretches the clock.</summary>
    public TimeSpan Write(ReadOnlySpan<byte> bytes)
    {
        delay = TimeSpan.Zero;
        if (bytes is [var opcode, .. var parameters])
        {
            (lastOpcode, reply) = (opcode, []);
            status.Flag(SystemError.SupplyLow, when: engine.SupplyIsLow);
            if (Design.BorrowsController && opcode is 0xE0 or 0xE1 or 0xE2)
            {
                engine.Suffer(Abuse.FixtureFlashWritten);
            }

            var isAllowed = Design.Opcodes?.Contains(opcode) ?? true;
            status.Flag(isAllowed ? Execute(opcode, parameters.ToArray()) : CommandError.UnknownOpcode, opcode);
        }

        return delay;
    }

    /// <summary>One read transaction. It uses the reply up; past the reply's end come zeros.</summary>
    public byte[] Read(int count)
    {
        var bytes = new byte[count];
        Array.Copy(reply, bytes, Math.Min(count, reply.Length));
        EndRead(count);
        return bytes;
    }

    /// <summary>One byte of a read whose length is not known yet.</summary>
    public byte ReplyByte(int index) => index < reply.Length ? reply[index] : (byte)0;

    public void EndRead(int count)
    {
        // The OPD2x notes give the look's reply one byte, and TI six.
        var isLookAlone = !Design.IsDual && (lastOpcode, count) is (0x23, 1);
        status.Flag(count == reply.Length || isLookAlone ? CommandError.None : CommandError.ReadLength, lastOpcode);
        reply = [];
    }

    private CommandError Execute(byte opcode, byte[] p) => opcode switch
    {
        RunBatchFile => p is [var number] ? Run(number) : CommandError.ParameterCount,
        ShowSplash => p is [] ? LoadSplash() : CommandError.ParameterCount,
        0xDE => flash.Select(p),
        0xDF => flash.SetLength(p),
        0xE0 => flash.Erase(p),
        0xE1 or 0xE2 => flash.Write(p, fromStart: opcode == 0xE1),
        _ when (Queries.GetValueOrDefault(opcode) ?? ReadBack(opcode)) is { } query => Ask(query, p),
        _ when Design.Settings.TryGetValue(opcode, out var setting) => Change(setting, p),
        _ => CommandError.UnknownOpcode,
    };

    private CommandError Change(Setting setting, byte[] p)
    {
        if (setting.Check(p) is not CommandError.None and var error)
        {
            return error;
        }

        var reselectsSplash = setting.Write == Setting.SplashSelect && Screen.SourceIsSplash;
        var entersSplash = setting.Write == Setting.Source && p[0] == Screen.SplashSource;
        if (reselectsSplash || entersSplash || setting.Write is Setting.Look or Setting.Cmt or Setting.CcaSet)
        {
            flash.NoteLoad();
        }

        if (!Exists(setting, p[0]))
        {
            return CommandError.InvalidValue;
        }

        settings[setting.Write] = [.. p, .. new byte[setting.Bits.Length - p.Length]];
        Refresh(unfreeze: reselectsSplash);
        return CommandError.None;
    }

    /// <summary>Whether the firmware has the item that a setting names.</summary>
    private bool Exists(Setting setting, byte index) => setting.Write switch
    {
        Setting.Look => index < looks.Count && !(index == Opd2xDesign.Look3d && engine.Has(Opd2xFaults.No3dLook)),
        Setting.LedMethod => index == 1 || !engine.Has(Opd2xFaults.CaicStuck),
        Setting.CcaSet => index < table.Count(BlockKind.Cca, "CCAS"),
        Setting.SplashSelect => table.FindItem(BlockKind.Splash, "SPLA", index) is not null,
        _ => true,
    };

    private CommandError LoadSplash()
    {
        flash.NoteLoad();
        if (!Screen.SourceIsSplash
            || table.ReadItem(BlockKind.Splash, "SPLA", settings[Setting.SplashSelect][0]) is not { } item
            || SplashItem.Decode(item) is not { } picture)
        {
            return CommandError.Processing;
        }

        Screen.Load(picture);
        Refresh(unfreeze: true);
        return CommandError.None;
    }

    private CommandError Run(byte number)
    {
        flash.NoteLoad();
        return (number == 0 ? autoInit : table.ReadItem(BlockKind.BatchFiles, "BATC", number)) is { } file
            ? Run(file) : CommandError.InvalidValue;
    }

    /// <summary>A batch file has no lengths in it, so it ends at the first command that is wrong.</summary>
    private CommandError Run(ReadOnlySpan<byte> file)
    {
        while (file is [var opcode, .. var rest])
        {
            var length = opcode == BatchDelay ? 2 : opcode == ShowSplash ? 0 : Design.Settings.GetValueOrDefault(opcode)?.Length(rest);
            var error = length is null ? CommandError.UnknownOpcode
                : length > rest.Length ? CommandError.ParameterCount
                : opcode == BatchDelay ? Pause(rest[..2].ToArray())
                : Execute(opcode, rest[..length.Value].ToArray());
            if (error != CommandError.None)
            {
                return error | CommandError.BatchFile;
            }

            file = rest[length!.Value..];
        }

        return CommandError.None;
    }

    private CommandError Pause(byte[] milliseconds)
    {
        delay += TimeSpan.FromMilliseconds(milliseconds.U16(0));
        return CommandError.None;
    }

    private void Refresh(bool unfreeze)
    {
        if (unfreeze)
        {
            settings[Setting.Freeze] = [0];
        }

        Screen.Refresh();
        Drive = new LedDrive(Rgb.Each(Code), CurrentLook.Duty);
        engine.Follow(Drive);
    }

    private double Code(int colour)
    {
        double code = settings[Setting.LedCurrent].U16(2 * colour);
        if (CaicIsOn && !Screen.HasCurtain && !Screen.SourceIsSplash)
        {
            // A stand-in for TI's algorithm: the darker the picture, the lower the current, down to half.
            code = Math.Max(0, Math.Round(code * (1 + Screen.Shown.Mean[colour]) / 2) - CaicShortfall);
        }

        var enabled = (settings[Setting.LedEnable][0] & (1 << colour)) != 0;
        return enabled ? Math.Min(code, settings[Setting.LedMaxCurrent].U16(2 * colour)) : 0;
    }
}
