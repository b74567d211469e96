using System.Security.Cryptography;
using System.Text.Json;
using Station.Hosting;
using Station.Sequences;
using Station.Simulation;

namespace Station.Tests.Faults;

/// <summary>A simulated bench with a unit in it, and what the simulator itself knows of that unit.</summary>
/// <param name="Harm">What was done to it that could spoil a real one.</param>
/// <param name="Contents">What a test leaves in it, but for its white. It is the same after every passing run.</param>
internal sealed record Truth(Wiring Wiring, Func<bool> IsOff, Func<IEnumerable<object>> Harm, Func<object> Contents)
{
    /// <summary>The light on the colorimeter, without its noise. Null where the white is not calibrated.</summary>
    public Func<Tristimulus>? Light { get; init; }

    public string Fingerprint => JsonSerializer.Serialize(Contents());

    public static Truth Of(Family family, SequenceFile file, Clock clock, Fault[] defects) => family switch
    {
        LightEngineFamily engines => OfEngine(engines.CreateBench((LightEngine)file.Device!, clock, 0.441, 0), family, defects),
        Cxn0102Family => OfLaser(new(clock, 0.11, 0), family, defects),
        BarcoFamily => OfBarco(new(clock, BarcoFamily.UsualPictureArea, 0), family, defects),
        _ => OfOrion(new(clock, 0), family, defects),
    };

    private static Truth OfEngine(LightEngineBench bench, Family family, Fault[] defects)
    {
        var engine = bench.Insert(family.SampleSerial(1), "L1", defects);
        return new(
            LightEngineFamily.WiringOf(bench, 0.441),
            () => !bench.SupplyIsOn,
            () => bench.Abuses.Cast<object>(),
            () => new[] { engine.Flash, engine.FollowerFlash }.Select(flash => new[]
            {
                SHA256.HashData(flash.Read(0, SampleFirmware.Scratchpad.Address)),
                flash.Read(SampleFirmware.Calibration.Address, SampleFirmware.Calibration.Size),
            }))
        { Light = () => bench.Illuminance };
    }

    private static Truth OfLaser(LaserBench bench, Family family, Fault[] defects)
    {
        var module = bench.Insert(family.SampleSerial(1), defects);
        return new(
            Cxn0102Family.WiringOf(bench, 0.11),
            () => !bench.SupplyIsOn,
            () => [.. bench.Abuses.Cast<object>(), .. module.IsBricked ? ["Bricked"] : Array.Empty<object>()],
            () => new { module.FirmwareVersion, module.SplashVersion, Splash = SHA256.HashData(module.SplashFile ?? []), module.Stored });
    }

    private static Truth OfBarco(BarcoBench bench, Family family, Fault[] defects)
    {
        var projector = bench.Insert(family.SampleSerial(1), null, defects);
        return new(
            MainsFamily.WiringOf(bench.Unit, bench.Colorimeter, BarcoFamily.UsualPictureArea),
            () => projector.Lamp.IsCold,
            () => bench.Abuses.Cast<object>(),
            () => new[] { projector.Mask.IsOpen(512, 50), projector.Mask.IsOpen(512, 384), projector.Mask.IsOpen(960, 160) })
        { Light = () => bench.Illuminance };
    }

    private static Truth OfOrion(OrionBench bench, Family family, Fault[] defects)
    {
        var set = bench.Insert(family.SampleSerial(1), null, defects);
        return new(
            MainsFamily.WiringOf(bench.Unit, bench.Colorimeter, pictureArea: 1),
            () => set.IsOff,
            () => bench.Abuses.Cast<object>(),
            () => new { set.Serial, set.Bic, set.Panel.IsCalibrated, set.Panel.Offsets })
        { Light = () => bench.Illuminance };
    }
}
