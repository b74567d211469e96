using static Station.Simulation.MpsseShifter;

namespace Station.Simulation;

/// <summary>The command processor, from its entering MPSSE mode until the next reset.</summary>
internal sealed class MpsseEngine(MpsseChip chip, MpsseBoard board, MpsseLog log, I2cHabits habits, List<byte> replies)
{
    // Undocumented. 0.15 µs is a guess on the harsh side.
    private const int SetPortTicks = 9;
    private const int WritesTms = 0x40;
    private const AdapterFault Halting = AdapterFault.Silent | AdapterFault.Vanish | AdapterFault.Hang;

    private readonly MpsseShifter shifter = new(board, log, habits, replies);
    private byte[] input = [];
    private int position;

    public void Receive(byte[] bytes) => (input, position) = ([.. input.AsSpan(position), .. bytes], 0);

    public void DropInput() => (input, position) = ([], 0);

    /// <summary>Executes commands until they run out, the clock stalls beyond the host's patience, or a fault strikes.</summary>
    public void Run(TimeSpan patience)
    {
        shifter.Deadline = log.Now + MpsseLog.Ticks(patience);
        while (!log.Has(Halting) && shifter.Run() && position < input.Length && Execute(input.AsSpan(position)) is > 0 and var length)
        {
            position += length;
        }

        if (replies.Count > chip.Fifo)
        {
            log.Violate($"More replies were owed than the {chip.Name}'s FIFO holds.");
        }
    }

    /// <summary>Returns the command's length, or 0 if the rest of it has yet to arrive.</summary>
    private int Execute(ReadOnlySpan<byte> command)
    {
        var opcode = command[0];
        if (opcode < WritesTms && (opcode & (Writes | Reads)) != 0)
        {
            return Shift(command);
        }

        if (opcode is 0x80 or 0x86 || (opcode == 0x82 && chip.HasAcPins) || (opcode == 0x9E && chip.HasDriveZero))
        {
            if (command.Length < 3)
            {
                return 0;
            }

            Set(opcode, command[1], command[2]);
            return 3;
        }

        Obey(opcode);
        return 1;
    }

    private int Shift(ReadOnlySpan<byte> command)
    {
        var header = (command[0] & CountsBits) != 0 ? 2 : 3;
        if (command.Length < header)
        {
            return 0;
        }

        var bits = header == 2 ? (command[1] & 7) + 1 : 8 * (command[1] + (command[2] << 8) + 1);
        var payload = (command[0] & Writes) != 0 ? (bits + 7) / 8 : 0;
        if (command.Length < header + payload)
        {
            return 0;
        }

        shifter.Load(command[0], bits, new ArraySegment<byte>(input, position + header, payload));
        return header + payload;
    }

    private void Set(byte opcode, byte first, byte second)
    {
        switch (opcode)
        {
            case 0x86:
                shifter.Divisor = first | second << 8;
                break;
            case 0x9E:
                shifter.SetDriveZero(first | second << 8);
                break;
            default:
                log.Now += SetPortTicks;
                shifter.SetPort(opcode == 0x80 ? 0 : 8, first, second);
                break;
        }
    }

    private void Obey(byte opcode)
    {
        switch (opcode)
        {
            case 0x81:
            case 0x83 when chip.HasAcPins:
                board.ConsultBench();
                replies.Add((byte)(board.Levels >> (opcode == 0x81 ? 0 : 8)));
                break;
            case 0x84 or 0x85:
                shifter.Loopback = opcode == 0x84;
                break;
            case 0x87:
                // Replies are handed over whenever the host reads, so there is no latency timer to cut short.
                break;
            case 0x8A or 0x8B:
                shifter.DividesByFive = opcode == 0x8B;
                break;
            case 0x8C or 0x8D:
                shifter.ThreePhase = opcode == 0x8C;
                break;
            case 0x96 or 0x97:
                shifter.Adaptive = opcode == 0x96;
                break;
            default:
                replies.AddRange([0xFA, opcode]);
                break;
        }
    }
}
