using System.Reflection;
using System.Runtime.Loader;
using Station.Links;
using Station.Simulation;
using Station.Tests.Simulation;

namespace Station.Tests.Links;

/// <summary>The real P/Invoke declarations, into the stand-in library.</summary>
[Collection(FtdiStandIn.InProcess)]
public sealed class FtdiBindingTests
{
    private static readonly Dictionary<string, Pin> ProjOn = new() { ["PROJ_ON"] = new("AC0", PinMode.Output) };

    private readonly Rig rig = new();

    [StandInFact]
    public async Task A_unit_boots_and_answers_and_is_switched_off_through_D2XX()
    {
        using var standIn = Serve();
        using var adapter = new FtdiAdapter("FT1");
        var (i2c, pins) = (adapter.I2c(new()), adapter.Pins(ProjOn));
        await rig.ScpiAsync("VOLT 19\nCURR 3\nOUTP ON");

        await pins.SetAsync("PROJ_ON", true, default);
        await rig.WaitAsync(500);
        await i2c.WriteAsync(0x1B, Hex.Bytes("D5 00"), default);

        Assert.Equal("60 0D 00 7F", Hex.Of(await i2c.ReadAsync(0x1B, 4, default)));
        Assert.Equal(
            [new("FT1", "FT232H", FtdiChip.FT232H, true), new("FT2A", "FT2232H", FtdiChip.FT2232H, false)], FtdiAdapter.List());
        await pins.SetAsync("PROJ_ON", false, default);
        Assert.False(rig.Bench.ProjOn);
        Assert.Empty(standIn["FT1"].Violations);
    }

    [StandInFact]
    public async Task A_flash_is_read_on_one_adapter_while_another_holds_the_pins()
    {
        using var standIn = Serve();
        using var first = new FtdiAdapter("FT1");
        using var second = new FtdiAdapter("FT2A");
        var pins = first.Pins(new Dictionary<string, Pin>(ProjOn) { ["RESETZ"] = new("AC1", PinMode.OpenDrain) });
        await rig.ScpiAsync("VOLT 19\nCURR 3\nOUTP ON");
        await pins.SetAsync("RESETZ", false, default);
        await pins.SetAsync("PROJ_ON", true, default);

        var bytes = await second.Spi(3000, ["AD3"]).TransferAsync(0, Hex.Bytes("03 00 00 00"), 8192, default);

        Assert.Equal(rig.Engine.Flash.Read(0, 8192), bytes);
    }

    [StandInTheory]
    [InlineData("Vanish", "FTDI adapter FT1 was unplugged or has failed (FT_Read gave D2XX status 4)")]
    [InlineData("Silent", "FTDI adapter FT1 stopped answering: 0 of")]
    [InlineData("HoldClock", "FTDI adapter FT1 found SCL held low")]
    public async Task A_fault_in_mid_transfer_is_named_and_the_adapter_reopens_afterwards(string fault, string message)
    {
        using var standIn = Serve();
        using var adapter = new FtdiAdapter("FT1");
        var i2c = adapter.I2c(new());
        standIn["FT1"].Inject(Enum.Parse<AdapterFault>(fault), Moment.AfterTransfers(0));

        Assert.StartsWith(message, (await Assert.ThrowsAsync<LinkException>(() => i2c.ReadAsync(0x1B, 1, default))).Message);

        standIn["FT1"].Restore();
        await Assert.ThrowsAsync<NoAcknowledgeException>(() => i2c.ReadAsync(0x1B, 1, default));
    }

    [StandInTheory]
    [InlineData("FT9", false, "FTDI adapter FT9 was not found. Serial numbers present: FT1, FT2A.")]
    [InlineData("FT1", true, "ftdi_sio")]
    [InlineData("FT1", true, "permission")]
    [InlineData("FT2A", false, "FTDI adapter FT2A is in use")]
    public async Task An_adapter_that_cannot_be_opened_is_named_with_the_cure(string serial, bool heldByKernel, string message)
    {
        using var standIn = Serve();
        standIn.HeldByKernel = heldByKernel;
        standIn["FT2A"].Open();
        using var adapter = new FtdiAdapter(serial);

        var error = await Assert.ThrowsAsync<LinkException>(() => adapter.Pins(ProjOn).SetAsync("PROJ_ON", false, default));

        Assert.Contains(message, error.Message);
    }

    [Fact]
    public void Without_the_library_the_message_says_to_install_it()
    {
        // A second copy of the links, since a binding that has once found its library keeps it.
        var links = new WithoutLibraries().LoadFromAssemblyPath(typeof(FtdiAdapter).Assembly.Location);
        var open = links.GetType(typeof(D2xxPipe).FullName).GetMethod(nameof(D2xxPipe.Open));

        var error = Assert.Throws<TargetInvocationException>(() => open.Invoke(null, ["FT1"])).InnerException;

        Assert.Equal(nameof(LinkException), error.GetType().Name);
        Assert.StartsWith("FTDI adapter FT1 cannot be opened. FTDI's D2XX library is not installed", error.Message);
    }

    private FtdiStandIn Serve()
    {
        var pins = new Dictionary<string, string> { ["PROJ_ON"] = "AC0", ["RESETZ"] = "AC1" };
        var standIn = new FtdiStandIn(
            new SimulatedFtdi("FT1", rig.Bench, new() { I2c = true, Pins = pins }),
            new SimulatedFtdi("FT2A", rig.Bench, new() { SpiSelects = ["AD3"] }, MpsseChip.FT2232H));
        standIn.UseInThisProcess();
        return standIn;
    }

    private sealed class WithoutLibraries : AssemblyLoadContext
    {
        protected override nint LoadUnmanagedDll(string unmanagedDllName) => throw new DllNotFoundException(unmanagedDllName);
    }
}
