using System.Text;
using Station.Links;
using Station.Simulation;

namespace Station.Tests.Simulation;

/// <summary>A bench with a unit in it, driven by raw bytes: no driver stands between a test and the simulator.</summary>
internal sealed class Rig
{
    public const string NominalCodes = "54 AE 01 AE 01 AE 01";

    public Rig(params Fault[] faults)
        : this(pictureArea: 0.5, seed: 1, faults)
    {
    }

    public Rig(double pictureArea, int seed, params Fault[] faults)
    {
        Bench = new LightEngineBench(Clock, pictureArea, seed);
        Bench.Insert("LE26110042", "L2611A", faults);
    }

    public Rig(EngineDesign design, FirmwareVariant variant)
    {
        Bench = new LightEngineBench(Clock, pictureArea: 0.5, seed: 1) { Design = design, Variant = variant };
        Bench.Insert("OM26110042", "L2611A", []);
    }

    public SimulatedClock Clock { get; } = new();

    public LightEngineBench Bench { get; }

    public SimulatedEngine Engine => Bench.Engine;

    public TimeSpan Now => Clock.GetElapsedTime(0);

    public static Task<Rig> BootedAsync(params Fault[] faults) => BootedAsync(new FirmwareVariant(), faults);

    public static async Task<Rig> BootedAsync(FirmwareVariant variant, params Fault[] faults)
    {
        var rig = new Rig(faults);
        rig.Engine.Variant = variant;
        await rig.PowerOnAsync();
        return rig;
    }

    public static async Task<string> LineAsync(IStreamLink link, string request)
    {
        await link.WriteAsync(Encoding.ASCII.GetBytes(request), default);
        var reply = "";
        while (!reply.EndsWith('\n') && await link.ReadAsync(TimeSpan.FromMilliseconds(20), default) is [_, ..] piece)
        {
            reply += Encoding.ASCII.GetString(piece);
        }

        return reply;
    }

    public Task WaitAsync(double milliseconds) => Clock.WaitAsync(TimeSpan.FromMilliseconds(milliseconds), default);

    public async Task<string> ScpiAsync(string lines) => (await LineAsync(Bench.Supply, lines + "\n")).TrimEnd();

    public Task ProjOnAsync(bool high) => Bench.Pins.SetAsync("PROJ_ON", high, default);

    public Task<bool> HostIrqAsync() => Bench.Pins.IsHighAsync("HOST_IRQ", default);

    public async Task PowerOnAsync()
    {
        await ScpiAsync("VOLT 19\nCURR 3\nOUTP ON");
        await ProjOnAsync(true);
        await WaitAsync(500);
    }

    public async Task PowerOffAsync()
    {
        await ProjOnAsync(false);
        await WaitAsync(400);
        await ScpiAsync("OUTP OFF");
    }

    public async Task RebootAsync()
    {
        await PowerOffAsync();
        await PowerOnAsync();
    }

    public Task SendAsync(byte[] bytes) => Bench.Unit.WriteAsync(Engine.Variant.Address, bytes, default);

    /// <summary>Sends commands in hex, with a comma between them.</summary>
    public async Task SendAsync(string commands)
    {
        foreach (var command in commands.Split(','))
        {
            await SendAsync(Hex.Bytes(command));
        }
    }

    public async Task<string> AskAsync(string commands, int count)
    {
        await SendAsync(commands);
        return Hex.Of(await Bench.Unit.ReadAsync(Engine.Variant.Address, count, default));
    }

    /// <summary>The flags and the opcode of D3h.</summary>
    public async Task<string> ErrorsAsync() => (await AskAsync("D3 02", 6))[^5..];

    public async Task EraseAsync(string type)
    {
        await SendAsync($"DE {type}, E0 AA BB CC DD");
        while ((Hex.Bytes(await AskAsync("D0", 1))[0] & 0x10) != 0)
        {
            await WaitAsync(100);
        }
    }

    /// <summary>Erases and writes by TI's procedure, and returns what reads back.</summary>
    public async Task<byte[]> UpdateAsync(string type, byte[] data)
    {
        await EraseAsync(type);
        await SendAsync("DF 00 04");
        foreach (var (index, chunk) in data.Chunk(1024).Index())
        {
            await SendAsync([index == 0 ? (byte)0xE1 : (byte)0xE2, .. chunk, .. Enumerable.Repeat((byte)0xFF, 1024 - chunk.Length)]);
        }

        await SendAsync($"DE {type}, DF 00 01");
        List<byte> read = [];
        while (read.Count < data.Length)
        {
            await SendAsync([read.Count == 0 ? (byte)0xE3 : (byte)0xE4]);
            read.AddRange(await Bench.Unit.ReadAsync(Engine.Variant.Address, 256, default));
        }

        return [.. read[..data.Length]];
    }
}
