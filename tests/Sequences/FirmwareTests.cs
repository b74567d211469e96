using System.Buffers.Binary;
using Microsoft.Data.Sqlite;
using Station.Executive;
using Station.Links;
using Station.Simulation;

namespace Station.Tests.Sequences;

public sealed class FirmwareTests : IDisposable
{
    private const string Erase = "E0 AA BB CC DD";
    private const int CalibrationEntry = 0x60;

    private readonly EngineRig rig = new("  - { do: firmware.flash, with: { image: engine.img, version: 1.2.0 } }");
    private readonly SimulatedEngine engine;
    private readonly byte[] calibration;

    public FirmwareTests()
    {
        engine = rig.Insert();
        calibration = CalibrationOnUnit;
    }

    private byte[] CalibrationOnUnit => engine.Flash.Read(SampleFirmware.Calibration.Address, SampleFirmware.Calibration.Size);

    public void Dispose() => rig.Dispose();

    [Fact]
    public async Task The_image_is_written_and_the_calibration_survives()
    {
        var image = ChangeImage(bytes => "changed"u8.CopyTo(bytes.AsSpan(0x3000)));
        var run = (await rig.RunAsync()).Expect(Verdict.Pass);

        Assert.Equal(image[..SampleFirmware.Scratchpad.Address], engine.Flash.Read(0, SampleFirmware.Scratchpad.Address));
        Assert.Equal(calibration, CalibrationOnUnit);
        Assert.Contains("second controller's flash was not verified", Assert.Single(run.Step("firmware.flash").Notes));
        rig.AssertSafelyOff();
    }

    [Fact]
    public async Task The_calibration_is_in_the_database_before_anything_is_erased()
    {
        byte[]? kept = null;
        During("erasing the firmware", () =>
        {
            Assert.DoesNotContain(Erase, rig.Written);
            using var database = new SqliteConnection($"Data Source={rig.Product.Data}/station.db;Pooling=false");
            database.Open();
            kept = (byte[]?)new SqliteCommand("SELECT bytes FROM kept WHERE name = 'oem-calibration'", database).ExecuteScalar();
        });

        (await rig.RunAsync()).Expect(Verdict.Pass);
        Assert.Equal(calibration, kept);
    }

    [Fact]
    public async Task The_calibration_follows_its_block_to_a_new_address()
    {
        ChangeImage(bytes => BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(CalibrationEntry), 0x90000));
        (await rig.RunAsync()).Expect(Verdict.Pass);
        Assert.Equal(calibration, engine.Flash.Read(0x90000, calibration.Length));
    }

    [Fact]
    public async Task An_image_with_no_place_for_the_calibration_never_passes_and_loses_nothing()
    {
        var original = File.ReadAllBytes(rig.Product["engine.img"]);
        ChangeImage(bytes => Hex.Bytes("FF FF FF FF 00 00 00 00").CopyTo(bytes, CalibrationEntry));
        for (var retest = 0; retest < 2; retest++)
        {
            Assert.Contains("no oem-calibration block", (await rig.RunAsync()).Expect(Verdict.Error).Step("firmware.flash").Message);
        }

        File.WriteAllBytes(rig.Product["engine.img"], original);
        (await rig.RunAsync()).Expect(Verdict.Pass);
        Assert.Equal(calibration, CalibrationOnUnit);
    }

    [Theory]
    [InlineData(0xFF)]
    [InlineData(0x5A)]
    public async Task A_unit_cut_off_before_the_restore_gets_its_calibration_back_whatever_the_image_left_there(byte filler)
    {
        ChangeImage(bytes => bytes.AsSpan(SampleFirmware.Calibration.Address, calibration.Length).Fill(filler));
        During("restarting the unit", () => rig.Stop.Trip("The lid is open."));
        (await rig.RunAsync()).Expect(Verdict.Error);
        Assert.All(CalibrationOnUnit, each => Assert.Equal(filler, each));

        rig.OnEvent = _ => { };
        var retest = (await rig.RunAsync()).Expect(Verdict.Pass);

        Assert.Equal(calibration, CalibrationOnUnit);
        Assert.Contains(retest.Step("firmware.flash").Notes, note => note.Contains("saved by an earlier run", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_blank_copy_never_replaces_a_good_one()
    {
        await rig.RunAsync();
        engine.Flash.Program(SampleFirmware.Calibration.Address, new byte[calibration.Length]);

        (await rig.RunAsync()).Expect(Verdict.Pass);
        Assert.Equal(calibration, CalibrationOnUnit);
    }

    [Fact]
    public async Task A_calibration_changed_since_the_last_run_is_the_one_that_is_kept()
    {
        await rig.RunAsync();
        engine.Flash.Program(SampleFirmware.Calibration.Address, new byte[4]);
        var changed = CalibrationOnUnit;

        (await rig.RunAsync()).Expect(Verdict.Pass);
        Assert.Equal(changed, CalibrationOnUnit);
        Assert.NotEqual(calibration, changed);
    }

    [Fact]
    public async Task A_bad_write_is_repeated_before_the_unit_is_restarted()
    {
        engine.WriteJobsToCorrupt = 2;
        var run = (await rig.RunAsync()).Expect(Verdict.Pass);

        Assert.Equal(3, run.Number("firmware_attempts"));
        Assert.Equal(2, rig.Transfers.Count(columns => columns[3] == "PROJ_ON=1"));
    }

    [Fact]
    public async Task Another_version_after_the_restart_fails()
    {
        rig.Product.Replace("1.2.0", "1.3.0");
        var version = (await rig.RunAsync()).Expect(Verdict.Fail).Measurement("firmware_version");
        Assert.Equal(("1.2.0", Verdict.Fail), (version.Value.Text, version.Verdict));
    }

    [Fact]
    public async Task An_image_that_does_not_boot_fails()
    {
        ChangeImage(bytes => bytes.AsSpan(0, 4).Clear());
        Assert.Contains("did not start", (await rig.RunAsync()).Expect(Verdict.Fail).Step("firmware.flash").Message);
    }

    [Fact]
    public async Task An_image_that_looks_cut_off_says_so_in_the_record()
    {
        File.WriteAllBytes(rig.Product["engine.img"], File.ReadAllBytes(rig.Product["engine.img"])[..100_001]);
        Assert.Contains("It may have been cut off", string.Concat((await rig.RunAsync()).Step("firmware.flash").Notes));
    }

    [Fact]
    public async Task An_image_larger_than_the_flash_erases_nothing()
    {
        File.AppendAllBytes(rig.Product["engine.img"], new byte[4 << 20]);
        Assert.Contains("do not fit", (await rig.RunAsync()).Expect(Verdict.Error).Step("firmware.flash").Message);
        Assert.DoesNotContain(Erase, rig.Written);
    }

    [Fact]
    public async Task A_stop_in_mid_write_waits_until_the_calibration_is_back()
    {
        During("writing the firmware", () => rig.Stop.Stop(Ending.Operator));
        var run = (await rig.RunAsync()).Expect(Verdict.Aborted);

        Assert.Equal(Verdict.Pass, run.Measurement("firmware_verified").Verdict);
        Assert.Equal(calibration, CalibrationOnUnit);
        rig.AssertSafelyOff();
    }

    [Fact]
    public async Task Over_current_ends_the_write_and_cuts_the_supply()
    {
        var supply = new TamperedSupply(rig.Wiring.Supply!.Link);
        rig.Wiring = rig.Wiring with { Supply = rig.Wiring.Supply with { Link = supply } };
        During("writing the firmware", () => supply.Current = "3.0\n");

        var run = (await rig.RunAsync()).Expect(Verdict.Fail);

        Assert.StartsWith("Over-current", run.Step("firmware.flash").Message);
        Assert.InRange(rig.Written.Count(bytes => bytes.StartsWith("E2", StringComparison.Ordinal)), 1, 30);
        Assert.False(rig.Bench.SupplyIsOn);
    }

    [Fact]
    public async Task A_supply_that_stops_answering_does_not_end_the_write()
    {
        var supply = new TamperedSupply(rig.Wiring.Supply!.Link);
        rig.Wiring = rig.Wiring with { Supply = rig.Wiring.Supply with { Link = supply } };
        During("writing the firmware", () => supply.Current = "");

        var run = (await rig.RunAsync()).Expect(Verdict.Error);

        Assert.Equal(Verdict.Pass, run.Measurement("firmware_verified").Verdict);
        rig.AssertSafelyOff();
    }

    private byte[] ChangeImage(Action<byte[]> change)
    {
        var image = File.ReadAllBytes(rig.Product["engine.img"]);
        change(image);
        File.WriteAllBytes(rig.Product["engine.img"], image);
        return image;
    }

    /// <summary>Acts once, when the step first reports this activity.</summary>
    private void During(string activity, Action act) => rig.OnEvent = news =>
    {
        if (news is StepProgressed progress && progress.Activity == activity)
        {
            rig.OnEvent = _ => { };
            act();
        }
    };

    /// <summary>Gives another reply to the question of how much current flows.</summary>
    private sealed class TamperedSupply(IStreamLink link) : IStreamLink
    {
        private bool askedForCurrent;

        public string? Current { get; set; }

        public Task WriteAsync(ReadOnlyMemory<byte> bytes, CancellationToken cancellation)
        {
            askedForCurrent = bytes.Span.StartsWith("MEAS:CURR?"u8);
            return link.WriteAsync(bytes, cancellation);
        }

        public async Task<byte[]> ReadAsync(TimeSpan timeout, CancellationToken cancellation) =>
            await link.ReadAsync(timeout, cancellation) is var reply && askedForCurrent && Current is not null
                ? System.Text.Encoding.ASCII.GetBytes(Current)
                : reply;

        public Task DiscardAsync(CancellationToken cancellation) => link.DiscardAsync(cancellation);
    }
}
