using System.Buffers.Binary;
using System.IO.Compression;
using Station.Reports;

namespace Station.Tests.Support;

/// <summary>Sound input of any size, written as a stream. The tests of limits and the benchmark of growth share it.</summary>
internal static class LargeFiles
{
    public const string Top = "product: P\nversion: 1\nsteps:\n";
    public const string Judged = "  - { name: one, do: compute, with: { expression: 1 }, limits: { one: { min: 0 } } }\n";

    public const string ShowingPicture =
        $"device: dlpc3437\n{Top}{Judged}  - {{ do: splash.flash, with: {{ picture: picture.png }} }}\n";

    public static void Write(string path, string head, int count, Func<int, string> each, string tail = "")
    {
        using var file = new StreamWriter(path);
        file.Write(head);
        for (var number = 0; number < count; number++)
        {
            file.Write(each(number));
        }

        file.Write(tail);
    }

    /// <summary>Each step is computed from the one before, under a condition and a limit.</summary>
    public static void Sequence(string path, int steps, int padding = 0) => Write(
        path, Top + Judged.Replace("one", "m0", StringComparison.Ordinal), steps - 1,
        n => $"  - {{ name: m{n + 1}, do: compute, with: {{ expression: m{n} + 1 }}, if: m0 > 0, limits: {{ m{n + 1}: {{ min: 0 }} }} }}"
            + $" #{new string('x', padding)}\n");

    /// <summary>One run, whose measurements each take <paramref name="bytes"/> bytes of the file, or of a sheet's text.</summary>
    public static Task RunAsync(string path, FileFormat format, int measurements, int bytes)
    {
        var (head, each, tail) = format switch
        {
            FileFormat.Openhtf => (
                """{"dut_id": "A", "start_time_millis": 1772438400000, "outcome": "PASS", "phases": [""",
                """{"name": "NAME", "measurements": {"v": {"outcome": "PASS", "measured_value": 1.5, "validators": ["1 <= x"]}}},""" + "\n",
                """{"name": "end"}]}"""),
            FileFormat.Atml => (
                """<TestResults><ResultSet startDateTime="2026-03-02T08:00:00Z"><Outcome value="Passed"/>""",
                """<Test name="NAME"><TestResult name="v"><TestData><Datum value="1.5"/></TestData></TestResult></Test>""" + "\n",
                "</ResultSet><UUT><SerialNumber>A</SerialNumber></UUT></TestResults>"),
            _ => ("serial,started,verdict,measurement,value\n", "A,2026-03-02T08:00:00Z,pass,NAME,1.5\n", ""),
        };
        var (random, length) = (new Random(1), bytes - each.Length + "NAME".Length);
        if (format != FileFormat.Xlsx)
        {
            Write(path, head, measurements, n => each.Replace("NAME", $"m{n}".PadRight(length, '_'), StringComparison.Ordinal), tail);
            return Task.CompletedTask;
        }

        // With some noise in the names, or the workbook would be refused for how tightly it packs.
        var rows = Enumerable.Range(0, measurements)
            .Select(n => (Value[])["A", "2026-03-02T08:00:00Z", "pass", random.GetHexString(length / 8).PadRight(length, '_'), 1.5]);
        return OutputFile.SaveAsync(path, overwrite: true, file =>
            TableWriter.WriteAsync(file, TableFormat.Xlsx, head.Trim().Split(','), rows.ToAsyncEnumerable()));
    }

    /// <summary>A black PNG of one bit a pixel, whose checksums the decoder does not read.</summary>
    /// <param name="rows">How many rows its data holds, whatever its header says.</param>
    public static void Picture(string path, int width, int height, int? rows = null)
    {
        var (data, row) = (new MemoryStream(), new byte[1 + (width + 7) / 8]);
        using (var packing = new ZLibStream(data, CompressionLevel.Fastest))
        {
            var all = (long)row.Length * (rows ?? height);
            for (var block = new byte[1 << 16]; all > 0; all -= block.Length)
            {
                packing.Write(block, 0, (int)Math.Min(all, block.Length));
            }
        }

        File.WriteAllBytes(path, [
            0x89, .. "PNG\r\n\x1A\n"u8, .. Chunk("IHDR"u8, [.. Word(width), .. Word(height), 1, 0, 0, 0, 0]),
            .. Chunk("IDAT"u8, data.ToArray()), .. Chunk("IEND"u8, []),
        ]);

        static byte[] Chunk(ReadOnlySpan<byte> kind, byte[] content) => [.. Word(content.Length), .. kind, .. content, 0, 0, 0, 0];

        static byte[] Word(int value) => BitConverter.GetBytes(BinaryPrimitives.ReverseEndianness(value));
    }

    /// <summary>A sequence whose program prints a JSON object of this length.</summary>
    public static void Printing(string path, int bytes)
    {
        Write(Path.ChangeExtension(path, "json"), """{"v": 1, "sweep": [""", (bytes - 22) / 2, _ => "0,", "0]}");
        File.WriteAllText(path, $$"""
            {{Top}}  - do: command
                with: { program: cat, args: [{{Path.GetFileNameWithoutExtension(path)}}.json], measures: [v] }
                limits: { v: { min: 0 } }
            """);
    }
}
