using System.Net;
using System.Net.Sockets;
using Station.Reports;
using static Station.Tests.Support.LargeFiles;

namespace Station.Tests.Input;

/// <summary>The limits on input, tried on the real program with a heap of 256 MiB. The slowest cases run only in the long run.</summary>
[Trait(Soak.Trait, "input")]
public sealed class InputLimitTests : IDisposable
{
    private const int MiB = 1 << 20;

    private static readonly OrderedDictionary<string, (Action<string> Write, string Limit)> Sequences = new()
    {
        ["aliases"] = (path => Write(path, "a0: &a0 [x]\n", 30, n => $"a{n + 1}: &a{n + 1} [*a{n}, *a{n}, *a{n}]\n"), "limit of 8 MiB"),
        ["nesting"] = (path => Write(path, "a: ", 7 * MiB, _ => "["), "limit of 32 levels"),
        ["steps"] = (path => Sequence(path, 20_001), "limit of 20,000"),
        ["pixels"] = (path => WithPicture(path, 8001, 8000), "limit of 64 megapixels"),
        ["packed pixels"] = (path => WithPicture(path, 8, 8, rows: 200 * MiB), "past the limit for 8 x 8 pixels"),
        ["bytes"] = (path => Write(path, Top + Judged, 8 * MiB, _ => "\n"), "limit of 8 MiB"),
        ["values"] = (path => Write(path, "a: [", MiB, _ => "{a: },", "]"), "1,000,000 keys and values"),
        ["merges"] = (path => Write(path, "a0: &a0 {x: 1}\n", 9999, n => $"a{n + 1}: &a{n + 1} {{<<: *a{n}, k{n}: 1}}\n"), "limit of"),
        ["lines"] = (path => Write(path, "product: P\n", 4 * MiB - 99, _ => "#\n"), "needs 'steps'"),
        ["expression"] = (path => Write(path, $"{Top}  - {{ do: wait, if: ", 7 * MiB, _ => "(", " }"), "limit of 4 KiB"),
        ["pattern"] = (path => Write(path, $"{Top}{Judged}label: {{ serial: ", 33, _ => "(", " }"), "limit of 32 levels"),
        ["image"] = (path => WithImage(path, "device: dlpc3437", 1L << 30), "limit of 16 MiB"),
        ["laser image"] = (path => WithImage(path, "device: cxn0102\nmodule: { com_req: wired }", MiB), "limit of 512064 bytes"),
    };

    private readonly TempFolder folder = new();
    private int heapBytes = 256 * MiB;

    public static TheoryData<string> PastALimit => [.. Sequences.Keys.Take(Soak.Count is null ? 5 : int.MaxValue)];

    public static TheoryData<string> Formats => Soak.Count is null ? ["csv"] : [.. Names.All<FileFormat>()];

    public static TheoryData<string> UnendingParts => Soak.Count is null
        ? ["<TestResults><a b='"]
        : ["<TestResults><a b='", "<TestResults><![CDATA[", "{\"dut_id\": \"", "serial,started,verdict\n\"", "serial,started,verdict\n"];

    public static TheoryData<string> JustWithin => Soak.Count is null
        ? ["output"]
        : ["output", "sequence", "picture", "thin picture", .. Names.All<FileFormat>()];

    public static TheoryData<string> Chatter => Soak.Count is null ? ["yes"] : ["yes", "yes >&2", "yes & yes >&2"];

    public static TheoryData<string> Questions => Soak.Count is null
        ? ["scpi identify"]
        : ["scpi identify", "cl200a measure", "barco run-time", "orion elapsed-time"];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(PastALimit))]
    public async Task A_sequence_is_refused_by_the_name_of_its_limit(string kind)
    {
        Sequences[kind].Write(folder["s.yaml"]);
        var errors = (await RunAsync("check", "s.yaml")).Expect(2).Errors;
        Assert.Contains(Sequences[kind].Limit, errors);
        Assert.InRange(errors.Length, 0, 2000);
    }

    [Fact]
    public async Task A_huge_line_on_standard_input_is_refused_and_the_longest_serial_is_then_tested()
    {
        folder.Write("s.yaml", Top + Judged);
        using var station = Start("run", "s.yaml", "--simulate", "--no-pdf", "--json");
        var piece = new string('7', MiB);
        for (var sent = 0; sent < (Soak.Count is null ? 20 : 300); sent++)
        {
            await station.Input.WriteAsync(piece);
        }

        await station.TypeAsync($"\n{piece[..65]}\n{piece[..64],4096}\n");

        var finished = await station.FinishAsync();
        Assert.Matches(@"limit of 4 KiB[\s\S]*the limit is 64", finished.Errors);
        Assert.Equal(piece[..64], finished.JsonLines[^1].GetProperty("serial").GetString());
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public async Task A_run_of_many_measurements_is_refused_past_64_MiB(string format)
    {
        var bytes = Soak.Count is null ? 4096 : 128;
        await LargeFiles.RunAsync(folder["run"], Names.Parse<FileFormat>(format), 66 * MiB / bytes, bytes);
        Assert.Contains("limit of 64 MiB", (await RunAsync("import", "run")).Expect(2).Errors);
    }

    [Theory]
    [MemberData(nameof(UnendingParts))]
    public async Task A_value_or_a_row_that_never_ends_is_refused_past_64_MiB(string start)
    {
        var piece = string.Concat(Enumerable.Repeat("x,", 512));
        Write(folder["run"], start, 65 * 1024, _ => piece);
        Assert.Contains("limit of 64 MiB", (await RunAsync("import", "run")).Expect(2).Errors);
    }

    [UnixTheory]
    [MemberData(nameof(Chatter))]
    public async Task A_program_that_never_stops_printing_is_an_error(string script)
    {
        folder.Write("s.yaml", $"{Top}{Judged}  - {{ do: command, with: {{ program: sh, args: [-c, '{script}'] }} }}");
        var finished = (await RunAsync("run", "s.yaml", "--simulate", "--scan", "A", "--no-pdf", "--json")).Expect(3);
        Assert.Contains("limit of 16 MiB", finished.Output);
    }

    [Theory]
    [MemberData(nameof(Questions))]
    public async Task A_device_that_never_stops_answering_is_given_up_on(string question)
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        using var stop = new CancellationTokenSource();
        var babbling = BabbleAsync(listener, stop.Token);

        var finished = await RunAsync(["device", .. question.Split(' '), "--link", $"tcp://{listener.LocalEndpoint}"]);

        await stop.CancelAsync();
        await babbling.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        Assert.NotEqual(0, finished.ExitCode);
        Assert.Matches("keeps sending|more than 1024 bytes|no sound answer|damaged reply", finished.Errors);
    }

    [UnixTheory]
    [MemberData(nameof(JustWithin))]
    public async Task Input_just_within_its_limit_is_taken(string kind)
    {
        string[] command = ["run", "s.yaml", "--simulate", "--scan", "A", "--no-pdf"];
        switch (kind)
        {
            case "output":
                Printing(folder["s.yaml"], 16 * MiB);
                break;
            case "sequence":
                Sequence(folder["s.yaml"], 20_000, padding: 305);
                Assert.InRange(new FileInfo(folder["s.yaml"]).Length, 7.9 * MiB, 8 * MiB);
                break;
            case "picture" or "thin picture":
                WithPicture(folder["s.yaml"], kind == "picture" ? 8000 : 16_000_000, kind == "picture" ? 8000 : 4);
                command = ["check", "s.yaml"];
                break;
            default:
                // A run is held whole, at several times its size in the file. Too small a heap is named as the cause.
                await LargeFiles.RunAsync(folder["run"], Names.Parse<FileFormat>(kind), 63 * MiB / 256, bytes: 256);
                (command, heapBytes) = (["import", "run"], 128 * MiB);
                Assert.Contains("does not fit in memory", (await RunAsync(command)).Expect(2).Errors);
                heapBytes = 1024 * MiB;
                break;
        }

        (await RunAsync(command)).Expect(0);
    }

    private static void WithPicture(string path, int width, int height, int? rows = null)
    {
        File.WriteAllText(path, ShowingPicture);
        Picture(Path.Combine(Path.GetDirectoryName(path), "picture.png"), width, height, rows);
    }

    private static void WithImage(string path, string device, long bytes)
    {
        File.WriteAllText(path, $"{device}\n{Top}  - {{ do: firmware.flash, with: {{ image: s.img }} }}");
        using var image = File.Create(Path.ChangeExtension(path, "img"));
        image.SetLength(bytes);
    }

    /// <summary>Silent until it is asked something.</summary>
    private static async Task BabbleAsync(TcpListener listener, CancellationToken cancellation)
    {
        using var client = await listener.AcceptSocketAsync(cancellation);
        await client.ReceiveAsync(new byte[1], cancellation);
        for (var noise = Enumerable.Repeat((byte)'7', 4096).ToArray(); ;)
        {
            await client.SendAsync(noise, cancellation);
        }
    }

    private StationProcess Start(params string[] arguments) =>
        new(folder.Path, StationProcess.Command(arguments), [new("DOTNET_GCHeapHardLimit", $"0x{heapBytes:X}")]);

    private async Task<Finished> RunAsync(params string[] arguments)
    {
        using var station = Start(arguments);
        return await station.FinishAsync();
    }
}
