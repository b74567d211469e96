namespace Station.Devices;

/// <summary>One message from a CXN0102: the answer to a request, or news that it sends by itself.</summary>
internal sealed record Notify(byte Command, byte Result, byte[] Data)
{
    /// <summary>Every read is this long, whatever it holds.</summary>
    public const int Length = 32;

    public const byte Boot = 0x00, Emergency = 0x10, Temperature = 0x11, Dropped = 0x12;
    public const byte Success = 0x00, Locked = 0x80, Underflow = 0x83, TooManyCommands = 0xFB;

    /// <summary>D0h and FFh under the boot's opcode are complaints about an invalid command.</summary>
    public bool IsBoot => Command == Boot && Result is not (0xD0 or 0xFF);

    public bool IsUnsolicited => Command is Boot or Emergency or Temperature or Dropped;

    /// <summary>A guided adjustment has ended and is saved.</summary>
    public bool IsFinished => Command is 0x32 or 0x36 && Result == 0x01;

    /// <summary>A guided adjustment can go no further that way, and carries on.</summary>
    public bool IsAtLimit => Command is 0x33 or 0x34 or 0x37 or 0x38 && Result == 0xFE;

    public bool IsSuccess => Result == Success || IsFinished || IsAtLimit;

    /// <summary>The result by name. FAh to FEh are named as for the sister CXN0103.</summary>
    public string Meaning => (Command, Result) switch
    {
        (Boot, Success) => "ready",
        (Boot, Locked) => "locked",
        (Boot, >= 0x81 and <= 0x84) => "hardware-fault",
        (Boot, 0xFE) => "parameters-unreadable",
        (Boot, 0xD0 or 0xFF) => "invalid-command",
        (Emergency, 0x80) => "laser-safety",
        (Emergency, 0x81) => "firmware-abort",
        (Emergency, 0x82) => "mems-or-laser-fault",
        (Emergency, Underflow) => "video-underflow",
        (Temperature, 0x80) => "above-mute-threshold",
        (Temperature, 0x81) => "above-stop-threshold",
        (Temperature, 0x00) => "back-below-mute-threshold",
        (Temperature, 0x01) => "back-below-stop-threshold",
        (Dropped, TooManyCommands) => "too-many-commands",
        (Dropped, 0xF0) => "reception-timeout",
        _ when IsUnsolicited => "unknown",
        _ when IsFinished => "finished",
        _ when IsAtLimit => "at-limit",
        (_, Success) => "success",
        (_, >= 0x80 and <= 0x8F) => "internal-fault",
        (_, 0xF0) => "bad-format",
        (_, 0xF1) => "timeout",
        (_, 0xF2) => "bad-checksum",
        (_, 0xF3) => "bad-block-number",
        (_, 0xFA) => "underflow",
        (_, 0xFB) => "dram-conflict",
        (_, 0xFC) => "wrong-state",
        (_, 0xFD) => "flash-read-fault",
        (_, 0xFE) => "bad-operand",
        _ => "failure",
    };

    /// <summary>The result in words, with its raw byte.</summary>
    public string Reason => $"{Meaning.Replace('-', ' ')} ({Result:X2}h)";

    /// <summary>The Notify that the bytes start with, or null if they start with none.</summary>
    public static Notify? Parse(ReadOnlySpan<byte> read) =>
        read is [not 0xFF and var command, >= 1 and <= Length - 2 and var length, var result, ..] && read.Length >= 2 + length
            ? new(command, result, read[3..(2 + length)].ToArray())
            : null;
}
