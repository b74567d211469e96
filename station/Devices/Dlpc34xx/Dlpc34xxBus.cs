using Station.Domain;
using Station.Links;

namespace Station.Devices;

/// <summary>
/// Transfers with the controller, and the check after them. The protocol has no result code: a command that the controller
/// dropped shows only as a bit in D0h, with the cause in D3h. Where the firmware has no status, there is no check.
/// </summary>
internal sealed class Dlpc34xxBus(II2cLink link, Dlpc34xxProfile profile, StatusLog log)
{
    // Causes in D3h that a caller may have reason to expect.
    public const string InvalidValue = "invalid_value";
    public const string WrongParameterCount = "wrong_parameter_count";
    public const string WrongReadLength = "wrong_read_length";

    private const string CommunicationError = "communication_error";

    public byte Address { get; set; } = profile.Address;

    public async Task WriteAsync(byte[] request, CancellationToken cancellation)
    {
        try
        {
            await link.WriteAsync(Address, request, cancellation);
        }
        catch (NoAcknowledgeException silence)
        {
            throw NoAnswer(request[0], silence);
        }
    }

    /// <summary>Two transactions with a STOP between them, as TI's own code has it.</summary>
    public async Task<byte[]> ReadAsync(byte[] request, int length, CancellationToken cancellation) =>
        (await ReadAsync(request, length, times: 1, cancellation))[0];

    /// <summary>The same, several times in a row.</summary>
    public async Task<byte[][]> ReadAsync(byte[] request, int length, int times, CancellationToken cancellation)
    {
        try
        {
            var replies = await link.AskAsync(Address, request, length, times, cancellation);
            return Array.Find(replies, reply => reply.Length != length) is not { } cut ? replies : throw new LinkException(
                $"The I2C adapter returned {cut.Length} of the {length} bytes asked for. Check its connection.");
        }
        catch (NoAcknowledgeException silence)
        {
            throw NoAnswer(request[0], silence);
        }
    }

    /// <summary>Reads D0h, D1h or D3h alone, into the log.</summary>
    public async Task<FieldValues> ReadStatusAsync(DeviceCommand command, CancellationToken cancellation)
    {
        var (reading, values) = await FetchAsync(command, cancellation);
        log.Keep(reading);
        return values;
    }

    /// <summary>Reads D0h, and D3h if D0h points to it, into the log.</summary>
    public async Task<ShortStatus> ReadShortStatusAsync(CancellationToken cancellation) =>
        (await InspectAsync(null, [], cancellation)).Status;

    /// <summary>Makes sure that the controller took the command with this opcode, and returns its status.</summary>
    /// <exception cref="UnitFailureException">It did not.</exception>
    public async Task<ShortStatus> ConfirmAsync(byte opcode, CancellationToken cancellation) =>
        (await InspectAsync(opcode, [], cancellation)).Status;

    /// <summary>
    /// The same if there is a status, except that a rejection for one of the expected causes is returned, and not logged as a
    /// fault.
    /// </summary>
    public async Task<string?> ConfirmUnlessAsync(byte opcode, string[] expected, CancellationToken cancellation) =>
        profile.Has(Dlpc34xxCapability.Status) ? (await InspectAsync(opcode, expected, cancellation)).Excused : null;

    private async Task<(ShortStatus Status, string? Excused)> InspectAsync(
        byte? opcode, string[] expected, CancellationToken cancellation)
    {
        var (status, bits) = await FetchAsync(StatusCommands.ShortStatus, cancellation);
        if (!bits.Flag(CommunicationError))
        {
            log.Keep(status);
            return (new ShortStatus(status.Bytes[0], bits, status.Faults), null);
        }

        StatusReading cause;
        int culprit;
        try
        {
            (cause, var values) = await FetchAsync(StatusCommands.CommunicationStatus, cancellation);
            culprit = values.Integer("opcode");
        }
        catch
        {
            log.Keep(status);
            throw;
        }

        // An error left over from another command must not pass for the expected one. A read's length names no opcode for sure.
        var excused = cause.Faults is [var only] && expected.Contains(only) && (culprit == opcode || only == WrongReadLength);
        log.Keep(excused ? status with { Faults = [.. status.Faults.Except([CommunicationError])] } : status);
        log.Keep(excused ? cause with { Faults = [] } : cause);
        return excused || opcode is null
            ? (new ShortStatus(status.Bytes[0], bits, [.. status.Faults, .. cause.Faults]), excused ? cause.Faults[0] : null)
            : throw Rejected(opcode.Value, (byte)culprit, cause.Faults);
    }

    private async Task<(StatusReading Reading, FieldValues Values)> FetchAsync(DeviceCommand command, CancellationToken cancellation)
    {
        var length = command == StatusCommands.CommunicationStatus ? profile.CommunicationStatusLength : command.Reply.Length;
        var bytes = await ReadAsync(command.Read!.Encode(), length, cancellation);
        var values = command.Reply.Decode(bytes)!;
        return (new StatusReading(command, bytes, [.. command.Reply.FaultsIn(values)]), values);
    }

    private UnitFailureException Rejected(byte opcode, byte culprit, IReadOnlyList<string> causes)
    {
        var cause = string.Join(", ", causes).Replace('_', ' ');
        return new UnitFailureException(
            causes.Count == 0 ? $"The unit rejected {Describe(opcode)} and gave no cause. Check the length set for its D3h reply."
            : culprit == opcode ? $"The unit rejected {Describe(opcode)}: {cause}. Check that its firmware supports this."
            : $"After {Describe(opcode)}, the unit reported an error in {Describe(culprit)}: {cause}.");
    }

    private UnitFailureException NoAnswer(byte opcode, Exception cause) => new(
        $"The unit did not answer {Describe(opcode)} at I2C address {Address:X2}h. Check that it is seated and has started.",
        cause);

    private string Describe(byte opcode) => $"{profile.Commands.WithOpcode(opcode)?.Name ?? "a command"} ({opcode:X2}h)";
}
