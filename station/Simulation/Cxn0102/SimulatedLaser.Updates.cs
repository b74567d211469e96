using System.Text;

namespace Station.Simulation;

// Firmware and splash files, whole or in blocks.
internal sealed partial class SimulatedLaser
{
    private static readonly TimeSpan BlockTimeout = TimeSpan.FromSeconds(1);

    private Transfer? transfer;
    private (string Firmware, string Splash) running;

    /// <summary>In flash. It runs from the next boot.</summary>
    public string FirmwareVersion { get; private set; } = "G011";

    public string SplashVersion { get; private set; } = "G001";

    /// <summary>The last splash file that was written.</summary>
    public byte[]? SplashFile { get; private set; }

    private void ReceiveUpdate(byte[] request)
    {
        switch (request)
        {
            case [0x9F, ..] when transfer is null:
                Post(0x9F, 0xF0);
                break;
            case [0x9F, ..]:
                ReceiveBlock(transfer, request);
                break;
            case [var opcode, ..] when !Allows(opcode):
                Post(opcode, WrongState);
                break;
            case [0x82 or 0x84, ..] when request.Length > 9 && request.U32(1) == request.Length - 9:
                Store(request, request[9..]);
                break;
            case [0x92 or 0x94, _, _, _, _, _, _, _, _, <= 4 and var format, _, _]
                when request.U32(1) > 0 && request.U16(10) == (request.U32(1) - 1) / (64 << (2 * format)):
                AwaitBlock(transfer = new(request, 64 << (2 * format), []));
                break;
            default:
                Post(request[0], 0xF0);
                break;
        }
    }

    private void ReceiveBlock(Transfer open, byte[] block)
    {
        if (block.Length != 4 + open.BlockSize || block[1] != open.Start[9])
        {
            Abandon(open, 0xF0);
        }
        else if (block.U16(2) != open.Bytes.Count / open.BlockSize)
        {
            Abandon(open, 0xF3);
        }
        else if (block.U16(2) < open.Start.U16(10))
        {
            open.Bytes.AddRange(block[4..]);
            AwaitBlock(open);
        }
        else
        {
            transfer = null;
            Store(open.Start, [.. open.Bytes.Concat(block[4..]).Take((int)open.Start.U32(1))]);
        }
    }

    private void AwaitBlock(Transfer open)
    {
        var received = open.Bytes.Count;
        After(BlockTimeout, () =>
        {
            if (ReferenceEquals(transfer, open) && open.Bytes.Count == received)
            {
                Abandon(open, 0xF1);
            }
        });
    }

    private void Abandon(Transfer open, byte result)
    {
        transfer = null;
        Post(open.Start[0], result);
    }

    private void Store(byte[] start, byte[] file)
    {
        var (opcode, isFirmware, bigEndian) = (start[0], start[0] is 0x82 or 0x92, Variant.HeadersAreBigEndian);
        byte result = start.U32(5) != (uint)file.Sum(each => (long)each) || faults.Contains(LaserFaults.FlashError) ? (byte)0xF2
            : (isFirmware ? LaserFiles.IsFirmware(file, bigEndian) : LaserFiles.ReadSplash(file, bigEndian) is not null) ? (byte)0
            : (byte)0xF0;
        Work(Variant.SaveTime + Variant.UpdateTimePerKib * (file.Length >> 10), writesFlash: true, () =>
        {
            if (result == 0 && !faults.Contains(LaserFaults.StaleFirmware))
            {
                var version = Encoding.Latin1.GetString(file, 4, 4);
                (FirmwareVersion, SplashVersion, SplashFile) =
                    isFirmware ? (version, SplashVersion, SplashFile) : (FirmwareVersion, version, file);
            }

            Post(opcode, result);
        });
    }

    private sealed record Transfer(byte[] Start, int BlockSize, List<byte> Bytes);
}
