using System.Text;
using CsCheck;
using Station.Devices;
using Station.Hosting;
using Station.Links;
using Xunit.Abstractions;

namespace Station.Tests.Input;

/// <summary>Exchanges are recorded on the simulator, damaged, and then given to the drivers and the decoders.</summary>
[Trait(Soak.Trait, "input")]
public sealed class DeviceFuzzTests(ITestOutputHelper output) : IDisposable
{
    private readonly TempFolder folder = new();

    public static TheoryData<string> Devices => [.. Tool.All.Select(tool => tool.Name)];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Devices))]
    public async Task Replies_and_frames(string device)
    {
        var tool = Tool.Named(device);
        var recordings = await RecordAsync(tool, most: Soak.Count is null ? 6 : int.MaxValue);
        var choices = Gen.Select(Damage.AnyOf(recordings), Gen.Int[0, 9999], Damage.Edits, Gen.Bool);

        var driver = new Fuzz(output) { Refusals = [typeof(UnitFailureException), typeof(StationFaultException), typeof(LinkException)] };
        await driver.CheckAsync($"{device} replies", 100, choices.Select(WithDamagedReply), async input =>
        {
            await RunAsync(tool, input.Command, $"replay:{folder.Write("damaged.trace", input.Trace)}");
            return true;
        });

        await new Fuzz(output).CheckAsync($"{device} frames", 500, choices.Select(WithDamagedExchange), input =>
            RecordJson.Write(tool.CreateDecoder()(Hex.Bytes(input.Written), Hex.Bytes(input.Read))).Length > 0);

        (string Command, string Trace) WithDamagedReply(Recording recording, int die, Func<byte[], byte[]> edit, bool reseals)
        {
            var replies = recording.Lines.FindAll(line => line is { IsWrite: false, Pin: null });
            var lines = recording.Lines.Select(line => TextOf(line, line != replies[die % replies.Count] ? line.Content
                : Hex.Of(reseals ? Resealed(device, line.Bytes, edit) : edit(line.Bytes))));
            return (recording.Command, string.Concat(lines));
        }

        (string Written, string Read) WithDamagedExchange(Recording recording, int die, Func<byte[], byte[]> edit, bool reseals)
        {
            var writes = recording.Lines.FindAll(line => line is { IsWrite: true, Pin: null });
            var write = writes[die / 2 % writes.Count];
            var replies = recording.Lines.SkipWhile(line => line != write).Skip(1).TakeWhile(line => !line.IsWrite);
            byte[][] sides = [write.Bytes, [.. replies.SelectMany(line => line.Bytes)]];
            sides[die % 2] = reseals ? Resealed(device, sides[die % 2], edit) : edit(sides[die % 2]);
            return (Hex.Of(sides[0]), Hex.Of(sides[1]));
        }
    }

    [Fact]
    public Task Traces()
    {
        string[] traces =
        [
            "# Run 1\n0.1\tpins\tW\tPROJ_ON=1\n0.5\tunit\tW\tD6\n0.501\tunit\tR\tAA 01\n0.6\tunit\tW\tD0\tNACK\n",
            "1\tunit\tW\tE1 00 01 02 03 ... 1025 bytes\n1.1\tunit\tW\tE3\n1.2\tunit\tR\t01 02 ...\n2\tunit\tW\tD0\tFAULT unplugged\n",
            "0\tflash\tW\t9F\tchip 1\n0\tflash\tR\tEF 40 14\n0\tflash\tW\t02 00 10 00 AA ... 260 bytes\n0\tflash\tW\t03 00 00 00\n",
            "0\tsupply\tW\t4D 45 41 53 3A 56 4F 4C 54 3F 0A\n0\tsupply\tR\t31 39 2E 30 0A\n0\tmeter\tR\t0A\n",
            "0\tcolorimeter\tW\t02 30 30 35 34 31 20 20 20 03 31 33 0D 0A\n",
        ];
        var fuzz = new Fuzz(output) { Refusals = [typeof(FormatException)] };
        return fuzz.CheckAsync("traces", 500, Gen.Select(Damage.AnyOf(Tool.All), Damage.Text(traces, "…")), input =>
        {
            File.WriteAllBytes(folder["trace"], Encoding.UTF8.GetBytes(input.Item2));
            return input.Item1.CreateTraceDecoder().Decode(TraceReader.Read(folder["trace"])).ToList().Count > 0;
        });
    }

    private static string TextOf(TraceLine line, string content) =>
        $"{string.Join('\t', ["0", line.Link, line.IsWrite ? "W" : "R", content, .. line.Remarks])}\n";

    /// <summary>Damaged inside sound frames, so that it gets past their checksums. An I2C reply keeps its length.</summary>
    private static byte[] Resealed(string device, byte[] bytes, Func<byte[], byte[]> edit) => device switch
    {
        "barco" =>
            [.. BarcoFrame.From(1, bytes).SelectMany(frame => (frame.IsAck ? frame : frame with { Body = edit(frame.Body) }).ToBytes())],
        "orion" when OrionFrame.RepliesIn(bytes, default).FirstOrDefault() is { } reply && edit(reply.Data) is var data =>
            [2, reply.Code, (byte)(data.Length + 1), reply.Id, .. data, (byte)~(reply.Id + data.Sum(each => each)), 3],
        "cl200a" when Cl200aFrame.Unwrap(Encoding.Latin1.GetString(bytes)) is { } body =>
            Cl200aFrame.Wrap(string.Concat(edit(Encoding.Latin1.GetBytes(body)).Select(AsText))),
        _ => [.. edit(bytes).Concat(bytes).Take(bytes.Length)],
    };

    private static char AsText(byte each) => (char)(each is >= 0x20 and < 0x7F ? each : '0' + each % 10);

    private static Task<Explanation> RunAsync(Tool tool, string command, string link, string trace = null) =>
        ToolSession.RunAsync(tool, new(command, [], link, new(new Dictionary<ToolOption, string>()), trace), _ => { }, default);

    /// <summary>The commands that take no values and get a reply, in a seeded order.</summary>
    private async Task<List<Recording>> RecordAsync(Tool tool, int most)
    {
        var commands = tool.Commands.Select(command => command.Name).ToArray();
        new Random(Soak.Seed).Shuffle(commands);
        List<Recording> recordings = [];
        foreach (var command in commands.TakeWhile(_ => recordings.Count < most))
        {
            var trace = folder[$"{command}.trace"];
            if (await Record.ExceptionAsync(() => RunAsync(tool, command, link: null, trace)) is null
                && TraceReader.Read(trace).ToList() is var lines && lines.Exists(line => line is { IsWrite: false, Pin: null }))
            {
                recordings.Add(new(command, lines));
            }
        }

        return recordings;
    }

    private sealed record Recording(string Command, List<TraceLine> Lines);
}
