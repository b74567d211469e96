using Station.Hosting;
using Station.Simulation;

namespace Station.Tests.Sequences;

public sealed class VersionDiffersTests : IDisposable
{
    // What a simulated unit comes with.
    public const string Flash = "  - { do: firmware.flash, with: { image: engine.img, version: 1.0.0, when: version-differs } }\n";

    private readonly EngineRig rig = new(Flash);

    public VersionDiffersTests() => File.WriteAllBytes(rig.Product["engine.img"], SampleFirmware.Build(new(1, 0, 0)));

    private bool Erased => rig.Written.Contains("E0 AA BB CC DD");

    public void Dispose() => rig.Dispose();

    [Fact]
    public async Task A_unit_with_that_version_is_recorded_as_skipped_and_not_as_verified()
    {
        var run = (await rig.RunAsync()).Expect(Verdict.Pass);

        Assert.Equal((Verdict.Skipped, false), (run.Step("firmware.flash").Verdict, Erased));
        Assert.Contains("neither written nor compared", Assert.Single(run.Step("firmware.flash").Notes));
        Assert.Equal((Verdict.Skipped, "1.0.0"), (run.Measurement("firmware_verified").Verdict, run.Identity["flash_version"]));
        Assert.DoesNotContain("firmware_sha256", run.Identity.Keys);
    }

    [Fact]
    public async Task Another_version_is_flashed_once_and_so_is_another_image_of_the_same_version()
    {
        var image = SampleFirmware.Build(new(1, 2, 0));
        rig.Product.Replace("1.0.0", "1.2.0");
        List<Verdict> verdicts = [];
        for (var run = 0; run < 3; run++)
        {
            image[0x3000] ^= (byte)(run / 2);
            await File.WriteAllBytesAsync(rig.Product["engine.img"], image);
            verdicts.Add((await rig.RunAsync()).Step("firmware.flash").Verdict);
        }

        Assert.Equal([Verdict.Pass, Verdict.Skipped, Verdict.Pass], verdicts);
    }

    [Fact]
    public async Task A_unit_whose_last_flash_was_not_verified_is_never_skipped()
    {
        rig.Insert(Fault.FlashBitError);
        rig.Product.Replace("when: version-differs", "when: always, write_retries: 0");
        (await rig.RunAsync()).Expect(Verdict.Fail);

        rig.Product.Replace("when: always", "when: version-differs");
        var retest = (await rig.RunAsync()).Expect(Verdict.Fail);

        Assert.True(Erased);
        Assert.Contains(retest.Step("firmware.flash").Notes, note => note.Contains("its last flash was not verified"));
    }

    [Fact]
    public void It_needs_a_version()
    {
        rig.Product.Replace("version: 1.0.0, ", "");
        var refusal = Assert.ThrowsAny<BadInputException>(() => Setup.LoadSequence(rig.Product.Sequence));
        Assert.Contains("needs the image's 'version'", refusal.Message);
    }
}
