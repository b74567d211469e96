using System.IO.Compression;

namespace Station.Db;

/// <summary>Long text as it is stored: UTF-8, in the format that <c>gunzip</c> reads.</summary>
internal static class Gzip
{
    public static byte[] Pack(string text)
    {
        var packed = new MemoryStream();
        using (var writer = new StreamWriter(new GZipStream(packed, CompressionLevel.Optimal)))
        {
            writer.Write(text);
        }

        return packed.ToArray();
    }

    public static string Unpack(byte[] packed)
    {
        using var reader = new StreamReader(new GZipStream(new MemoryStream(packed), CompressionMode.Decompress));
        return reader.ReadToEnd();
    }
}
