using static Station.Tests.Faults.Mishap;

namespace Station.Tests.Faults;

/// <summary>Mishaps that can break the promise if a driver trusts one reply. The campaign's slice would seldom meet them.</summary>
public sealed class KnownMishapTests
{
    /// <param name="tries">With so many seeds, since only some bits and lengths mislead.</param>
    [Theory]
    [InlineData("cxn0102", "hot", "temperature.read", "unit", "read A0", 0, Garbled, 24)]
    [InlineData("cxn0102", "biphase-off", "biphase.read", "unit", "read 29", 0, Short, 6)]
    [InlineData("cxn0102", "misaligned", "alignment.read", "unit", "read 27", 0, Short, 6)]
    [InlineData("cxn0102", "late-emergency", "power.off", "unit", "read 0B", 0, Silence, 1)]
    [InlineData("cxn0102", "late-emergency", "power.off", "unit", "read 0B", 0, Garbled, 12)]
    [InlineData("cxn0102", null, "power.on", "unit", "read ", 0, Silence, 1)]
    [InlineData("cxn0102", null, "firmware.flash", "unit", "read 9F", 0, Silence, 1)]
    [InlineData("cxn0102", null, "settings.store", "unit", "read 01", 0, Silence, 1)]
    [InlineData("cxn0102", null, "power.off", "unit", "write 0B", 0, Nack, 1)]
    [InlineData("cxn0102", null, "splash.flash", "unit", "read 0B", 1, Stop, 1)]
    [InlineData("dlpc3437", "wrong-controller", "identity.read", "unit", "read D4", 0, Garbled, 16)]
    [InlineData("dlpc3437", null, "firmware.flash", "unit", "read DD", 22, Silence, 1)]
    [InlineData("dlpc3437", null, "splash.flash", "unit", "read E4", 12, Garbled, 1)]
    [InlineData("opd2xm", null, "power.on", "supply", "read MEAS:CURR?", 0, Garbled, 16)]
    [InlineData("orion", null, "video.calibrate", "unit", "write 80", 0, Silence, 1)]
    [InlineData("barco", "lamp-drops-out", "power.on", "unit", "read 6566", 0, Silence, 1)]
    internal async Task The_promise_is_kept(
        string name, string? defect, string step, string link, string kind, int occurrence, Mishap mishap, int tries)
    {
        var subject = Subject.Named(name);
        var fault = subject.Defects.SingleOrDefault(each => each.Name == defect);
        var calm = await Trial.RunAsync(subject, fault, null);
        for (var seed = 0; seed < tries; seed++)
        {
            var trial = await Trial.RunAsync(subject, fault, new(new(step, link, kind), occurrence, mishap, seed));
            var breach = new Promise(calm.Run.Contents).BreachIn(trial, calm);
            Assert.True(breach is null, $"{breach}. {trial}");
        }
    }
}
