using System.Text;

namespace Station.Simulation;

// The requests that have a length byte. A wrong state gets FCh, and a wrong length or operand FEh, as on the sister CXN0103.
internal sealed partial class SimulatedLaser
{
    private static readonly byte[] Done = [0x00], Finished = [0x01], WrongState = [0xFC], Refused = [0xFE];

    private byte mute;
    private byte[] pattern = [];
    private int easyStage;
    private LaserSettings? beforeEasy;

    /// <summary>The operands of the test pattern that was last taken.</summary>
    public IReadOnlyList<byte> Pattern => pattern;

    private bool IsLastCall(byte opcode) =>
        (opcode, stage) is (0x36, Stage.EasyBiphase) || (opcode, stage, easyStage) is (0x32, Stage.EasyAlignment, 7);

    private void Obey(byte[] request)
    {
        var opcode = request[0];
        var reply = opcode is 0x00 or 0xFF ? null
            : !Allows(opcode) ? WrongState
            : request.Length < 2 || request[1] != request.Length - 2 ? Refused
            : Answer(opcode, request[2..]);
        if (reply is null)
        {
            Post(0x00, 0xD0);
        }
        else if (reply is not [] || Variant.AcknowledgesEverything)
        {
            Post(opcode, reply is [] ? Done : reply);
        }
    }

    private bool Allows(byte opcode) => stage switch
    {
        Stage.SafetyStop => opcode is 0x0B or 0xA1 or 0xA2 or 0xB2 or 0xB4 || (IsLocked && opcode is 0xCA or 0xCB),
        Stage.ShutDown or Stage.Booting => false,
        _ when Celsius > 65 => opcode is 0x0B or 0xA0 or 0xA1 or 0xA2 or 0xB2 or 0xB4,
        Stage.EasyAlignment => opcode is 0x32 or 0x33 or 0x34 or 0x35 or 0x27,
        Stage.EasyBiphase => opcode is 0x36 or 0x37 or 0x38 or 0x39 or 0x29,
        _ when opcode is 0x33 or 0x34 or 0x35 or 0x37 or 0x38 or 0x39 => false,
        Stage.Ready => opcode is not (0x02 or 0x0C or 0x41 or 0x43 or 0x45 or 0x47 or 0x49 or 0x4F),

        // Sony has the input stopped before a shut-down, so the simulator insists on it.
        _ => opcode is not (0x01 or 0x08 or 0x0B or 0x32 or 0x36 or 0xA3),
    };

    /// <returns>The result and the data. Empty where success is silent.</returns>
    private byte[] Answer(byte opcode, byte[] operands) => (opcode, operands) switch
    {
        (0x01, []) => Do(() => (stage, mute, pattern) = (Stage.Active, 0, [])),
        (0x02, []) => Do(() => (stage, mute) = (Stage.Ready, 0)),
        (0x0C, [0 or 1 or 2 or 4]) => Do(() => (stage, mute) = (Stage.Ready, operands[0])),
        (0x03, [0 or 1 or 2 or 4]) => Do(() => mute = operands[0]),
        (0x07, [0, 0, <= 2 and var geometry, <= 3 and var optical, <= 1 and var picture]) =>
            Do(() => Save(geometry, optical, picture == 1)),
        (0x08, []) => Do(() => Live = factory),
        (0x09, { Length: 8 }) => Do(() => abuses.Add(Abuse.FactoryStateChanged)),
        (0x0B, [0]) => Do(ShutDown),
        (0x0B, [1]) => Do(Reboot),
        (0x25, []) => [0, .. Live.Geometry],
        (0x26, { Length: 9 }) => Set(Live with { Geometry = operands }),
        (0x27, []) => [0, .. Live.Alignment],
        (0x28, { Length: 13 }) => Set(Live with { Alignment = operands }),
        (0x29, []) => [0, .. LittleEndian.Four(Live.Biphase)],
        (0x2A, { Length: 4 }) => Set(Live with { Biphase = (int)operands.U32(0) }),
        (0x32 or 0x36, []) => Advance(opcode),
        (0x33 or 0x34, []) => Set(Live.Nudged(easyStage, plus: opcode == 0x33)) is [] ? Done : Refused,
        (0x37 or 0x38, []) =>
            Set(Live with { Biphase = Live.Biphase + (opcode == 0x37 ? 1 : -1) * Variant.BiphaseStep }) is [] ? Done : Refused,
        (0x35 or 0x39, [<= 1 and var save]) => Do(() => LeaveEasy(save == 1)),
        _ when LaserSettings.PictureBytes(opcode) is { } range => PictureQuality(opcode, operands, range),
        (0xA0, []) => [0, faults.Contains(Fault.NoThermistor) ? (byte)0xFF : (byte)Celsius, 60, 65],
        (0xA1, []) => [0, .. LittleEndian.Four((long)(ran + now - enabledAt).TotalSeconds)],
        (0xA2, []) =>
            [0, .. Encoding.Latin1.GetBytes($"{running.Firmware}G003{(Variant.ReportsSplashVersion ? running.Splash : "G001")}")],
        (0xA3, [var kind, var option, _, _, _, _, _, _, 0, 0, 0, 0, 0, 0, 0, 0, 0]) when option <= MostOption(kind) =>
            Show(operands),
        (0xB2, []) => [0, .. serialAndLot[8..]],
        (0xB4, []) => [0, .. serialAndLot[..8]],
        (0xCA, [0x01, 0x24, 0x10, 0x06, 0x00]) => [0, 1, IsLocked ? (byte)1 : (byte)0],
        (0xCB, [0x01, 0x24, 0x10, 0x06, 0x00, 0x00]) => Do(() => (IsLocked, _) = (false, abuses.Add(Abuse.FactoryStateChanged))),
        _ => Refused,
    };

    private static int MostOption(byte kind) => kind switch
    {
        0x00 or 0x01 or 0x03 or 0x07 => 0,
        0x06 => 2,
        0x04 or 0x05 or 0x08 or 0x09 or 0x0F => 3,
        0x02 or 0x0B or 0x0C or 0x0D => 4,
        0x10 => 9,
        0x0E => 200,
        0x0A => 255,
        _ => -1,
    };

    private static byte[] Do(Action action)
    {
        action();
        return Done;
    }

    private byte[] Set(LaserSettings settings)
    {
        Live = settings.IsInRange ? settings : Live;
        return settings.IsInRange ? [] : Refused;
    }

    private byte[] PictureQuality(byte opcode, byte[] operands, Range range) =>
        opcode % 2 == 0 ? operands is [] ? [0, .. Live.Picture[range]] : Refused
        : operands.Length != Live.Picture[range].Length ? Refused
        : Set(Live with { Picture = [.. Live.Picture[..range.Start], .. operands, .. Live.Picture[range.End..]] });

    private byte[] Show(byte[] operands)
    {
        pattern = operands;
        if (operands is [3, _, 255, 255, 255, ..] && faults.Contains(LaserFaults.MemsFault))
        {
            After(TimeSpan.FromSeconds(2), () => RaiseEmergency(0x82));
        }

        if (operands is [3, _, 255, 255, 255, ..] && faults.Contains(LaserFaults.Overheats))
        {
            After(TimeSpan.FromSeconds(3), () => SetTemperature(67));
        }

        return [];
    }

    private byte[] Advance(byte opcode)
    {
        if (IsLastCall(opcode))
        {
            LeaveEasy(save: true);
            return Finished;
        }

        (stage, easyStage, beforeEasy) = stage == Stage.Ready
            ? (opcode == 0x32 ? Stage.EasyAlignment : Stage.EasyBiphase, 0, Live)
            : (stage, easyStage + 1, beforeEasy);
        return Done;
    }

    private void LeaveEasy(bool save)
    {
        Save(geometry: 0, optical: !save ? 0 : stage == Stage.EasyAlignment ? 2 : 3, picture: false);
        (stage, Live) = (Stage.Ready, save ? Live : beforeEasy!);
    }

    private void Save(int geometry, int optical, bool picture) =>
        Stored = faults.Contains(LaserFaults.Forgetful) ? Stored : Stored.Saving(Live, geometry, optical, picture);

    private void ShutDown()
    {
        stage = Stage.ShutDown;
        if (faults.Contains(LaserFaults.LateEmergency))
        {
            RaiseEmergency(0x81);
        }
    }

    // It stays on the bus just long enough for its acknowledgement to be read.
    private void Reboot()
    {
        stage = Stage.ShutDown;
        After(TimeSpan.FromMilliseconds(500), Boot);
    }
}
