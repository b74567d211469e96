using System.Buffers.Binary;
using System.IO.Compression;

namespace Station.Sequences;

/// <summary>A PNG's compressed pixels. The decoder unpacks all of them, however few its header asks for.</summary>
internal static class PngData
{
    private const int SignatureLength = 8, ChunkOverhead = 12;

    /// <exception cref="InvalidDataException">The data is damaged.</exception>
    public static bool OutgrowsItsSize(byte[] png, int width, int height)
    {
        // Four channels of 16 bits, and a byte in front of each row of each of the seven interlaced passes.
        var left = (8L * width + 7) * height;
        using var pixels = new ZLibStream(Joined(png), CompressionMode.Decompress);
        var buffer = new byte[64 * 1024];
        for (int count; left >= 0 && (count = pixels.Read(buffer)) > 0;)
        {
            left -= count;
        }

        return left < 0;
    }

    private static MemoryStream Joined(ReadOnlySpan<byte> png)
    {
        var joined = new MemoryStream(png.Length);
        for (var rest = png[SignatureLength..]; rest.Length >= ChunkOverhead;)
        {
            var length = (int)Math.Min(BinaryPrimitives.ReadUInt32BigEndian(rest), rest.Length - ChunkOverhead);
            joined.Write(rest[4..].StartsWith("IDAT"u8) ? rest.Slice(8, length) : []);
            rest = rest[(length + ChunkOverhead)..];
        }

        joined.Position = 0;
        return joined;
    }
}
