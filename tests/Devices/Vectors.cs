using System.Text;

namespace Station.Tests.Devices;

internal static class Vectors
{
    /// <summary>The published exchanges of a serial device, as text and by their titles.</summary>
    public static Dictionary<string, (string Written, string Reply)> Serial(string family) =>
        Reference.Rows("vectors/serial-and-cxn.tsv").Where(row => row["family"] == family)
            .ToDictionary(row => row["what"], row => (Text(row["bytes written"]), Text(row["bytes read"])));

    private static string Text(string hex) => hex == "-" ? null : Encoding.Latin1.GetString(Hex.Bytes(hex));
}
