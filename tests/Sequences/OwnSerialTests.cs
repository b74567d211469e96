using Station.Executive;
using Station.Sequences;
using Station.Tests.Executive;

namespace Station.Tests.Sequences;

public sealed class OwnSerialTests : IDisposable
{
    private readonly SocketRig rig = new();
    private readonly TempFolder folder = new();

    public void Dispose()
    {
        rig.Dispose();
        folder.Dispose();
    }

    [Theory]
    [InlineData("L1", "M2", "The label L1 was tested on another unit, whose own serial is M1")]
    [InlineData("L2", "M1", "was tested under another label, L1")]
    public async Task One_label_on_two_units_or_two_labels_on_one_fails_and_spares_the_rightful_unit(string label, string own, string cause)
    {
        (await TestAsync("L1", "M1")).Expect(Verdict.Pass);

        Assert.Contains(cause, (await TestAsync(label, own)).Expect(Verdict.Fail).Step("identity").Message);
        (await TestAsync("L1", "M1")).Expect(Verdict.Pass);
        (await TestAsync("L3", "M3")).Expect(Verdict.Pass);
    }

    [Fact]
    public async Task A_rework_sequence_pairs_a_label_anew_and_says_so()
    {
        await TestAsync("L1", "M1");

        Assert.Single((await TestAsync("L1", "M2", newPairing: true)).Expect(Verdict.Pass).Step("identity").Notes);
        (await TestAsync("L1", "M2")).Expect(Verdict.Pass);
        (await TestAsync("L1", "M1")).Expect(Verdict.Fail);
    }

    private Task<RunRecord> TestAsync(string label, string own, bool newPairing = false)
    {
        var check = SettingsFile.Read(folder.Write("with.yaml", $"new_pairing: {newPairing}"), with => new OwnSerial(with));
        var step = SocketRig.Step("identity", step => check.CheckAsync(step, own), [.. OwnSerial.Measures]);
        return rig.Socket.TestAsync(new Sequence("P", "test", new("1", "hash", "text", []), [step]), new(label));
    }
}
