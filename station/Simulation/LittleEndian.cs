using System.Buffers.Binary;

namespace Station.Simulation;

/// <summary>Numbers as the controller and its flash hold them.</summary>
internal static class LittleEndian
{
    public static int U16(this byte[] bytes, int at) => BinaryPrimitives.ReadUInt16LittleEndian(bytes.AsSpan(at));

    /// <summary>A long, so that sums of nonsense from flash cannot overflow.</summary>
    public static long U32(this byte[] bytes, int at) => BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan(at));

    public static byte[] Two(int value) => [(byte)value, (byte)(value >> 8)];

    public static byte[] Four(long value) => [(byte)value, (byte)(value >> 8), (byte)(value >> 16), (byte)(value >> 24)];
}
