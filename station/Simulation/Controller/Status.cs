namespace Station.Simulation;

/// <summary>The flags of D3h: why a command was dropped.</summary>
[Flags]
internal enum CommandError
{
    None = 0,
    UnknownOpcode = 1 << 0,
    InvalidValue = 1 << 1,
    Processing = 1 << 2,
    BatchFile = 1 << 3,
    ReadLength = 1 << 4,
    ParameterCount = 1 << 5,
}

/// <summary>The error bits of D1h, as a little-endian word.</summary>
[Flags]
internal enum SystemError
{
    None = 0,
    DmdDevice = 1 << 0,
    DmdTraining = 1 << 2,
    GreenLed = 1 << 12,
    Sequence = 1 << 17,
    SupplyLow = 1 << 18,
    ProductConfiguration = 1 << 28,
}

/// <summary>D0h, D1h and D3h. An error is latched once, and each register forgets it on being read.</summary>
internal sealed class Status
{
    private CommandError commandErrors;
    private SystemError systemErrors;
    private byte offender;
    private bool anyCommandError;
    private bool anySystemError;

    public bool FlashError { get; set; }

    public void Flag(CommandError error, byte opcode)
    {
        if (error != CommandError.None)
        {
            (commandErrors, offender, anyCommandError) = (commandErrors | error, opcode, true);
        }
    }

    public void Flag(SystemError error, bool when)
    {
        if (when)
        {
            (systemErrors, anySystemError) = (systemErrors | error, true);
        }
    }

    public byte[] ReadShort(bool erasing, bool holdFlashError)
    {
        const int MainApplicationInitialised = 0x81;
        var bits = MainApplicationInitialised
            | Bit(5, FlashError) | Bit(4, erasing) | Bit(3, anySystemError) | Bit(1, anyCommandError);
        (anySystemError, anyCommandError, FlashError) = (false, false, FlashError && holdFlashError);
        return [(byte)bits];
    }

    public byte[] ReadSystem(int ledsOn, bool isDual, bool followerAnswers)
    {
        var bits = (int)systemErrors | (ledsOn << 8) | Bit(26, isDual) | Bit(27, isDual && followerAnswers);
        systemErrors = SystemError.None;
        return LittleEndian.Four(bits);
    }

    public byte[] ReadCommunication(int length)
    {
        byte[] reply = [.. new byte[length - 2], (byte)commandErrors, offender];
        (commandErrors, offender) = (CommandError.None, 0);
        return reply;
    }

    private static int Bit(int number, bool set) => set ? 1 << number : 0;
}
