using System.Buffers.Binary;

namespace Station.Devices;

/// <summary>A file on its way to the module's flash. These requests have no length byte.</summary>
/// <param name="WholeOpcode">The request that carries the whole file. The one that starts it in blocks is 10h higher.</param>
internal sealed record Cxn0102Update(byte WholeOpcode, byte[] File)
{
    public const byte Block = 0x9F;

    private const byte WholeFirmware = 0x82, WholeSplash = 0x84, InBlocks = 0x10;

    /// <summary>By their code on the wire.</summary>
    public static IReadOnlyList<int> BlockSizes { get; } = [64, 256, 1024, 4096, 16384];

    public static Cxn0102Update Firmware(byte[] file) => new(WholeFirmware, file);

    public static Cxn0102Update Splash(byte[] file) => new(WholeSplash, file);

    public static bool Starts(byte opcode) => opcode != Block && NameOf(opcode) is not null;

    public static string? NameOf(byte opcode) => opcode switch
    {
        WholeFirmware => "update-firmware",
        WholeSplash => "update-splash",
        WholeFirmware + InBlocks => "update-firmware-in-blocks",
        WholeSplash + InBlocks => "update-splash-in-blocks",
        Block => "update-block",
        _ => null,
    };

    /// <summary>Each I2C write in turn. Only the whole update is answered.</summary>
    /// <param name="blockSize">Null for a single write.</param>
    public IReadOnlyList<byte[]> Writes(int? blockSize)
    {
        var sizeAndSum = new byte[8];
        BinaryPrimitives.WriteInt32LittleEndian(sizeAndSum, File.Length);
        BinaryPrimitives.WriteUInt32LittleEndian(sizeAndSum.AsSpan(4), Cxn0102Files.Sum(File));
        if (blockSize is not { } size)
        {
            return [[WholeOpcode, .. sizeAndSum, .. File]];
        }

        var (format, last) = ((byte)BlockSizes.Index().Single(each => each.Item == size).Index, (File.Length - 1) / size);
        return
        [
            [(byte)(WholeOpcode + InBlocks), .. sizeAndSum, format, (byte)last, (byte)(last >> 8)],
            .. File.Chunk(size).Select(byte[] (block, index) =>
                [Block, format, (byte)index, (byte)(index >> 8), .. block, .. new byte[size - block.Length]]),
        ];
    }
}
