using System.Collections.Immutable;

namespace Station.Sequences;

/// <summary>The steps and devices that sequence files can name. Steps may share a name where they use different capabilities.</summary>
internal sealed record Library(ImmutableList<StepType> Steps, ImmutableSortedDictionary<string, DeviceType> Devices)
{
    public static Library Standard { get; } = new Library([], ImmutableSortedDictionary.Create<string, DeviceType>(StringComparer.Ordinal))
        .With(Compute.Type, Wait.Type, Ask.Type, RunProgram.Type)
        .With(ReadTemperature.Type, ReadMeter.Type, ShowPattern.Type)
        .With([.. MeasureWhite.Types, .. MeasureUniformity.Types])

        .With(SwitchMains.On, SwitchMains.Off, BalanceWhite.Type, SendMainsCommand.Type)
        .With(OrionProduct.Type)
        .With(WriteSerial.Type, ReadOrionIdentity.Type, ReadOrionStatus.Type, WriteBic.Type)
        .With(CheckVideo.Type, LoadDefaults.Type, CalibrateVideo.Type)
        .With(BarcoProduct.Type)
        .With(ReadBarcoIdentity.Type, ReadLamp.Type, SetBlanking.Type)

        .With(LightEngine.Dlpc3437)
        .With(Opd2x.ModuleType).With(Opd2x.BareType).With(SetGeometry.Type, ShowExternalVideo.Type, Check3dLook.Type)
        .With(PowerOn.Type, PowerOff.Type, ReadIdentity.Type, ReadStatus.Type, DmdTraining.Type, SendCommand.Type)
        .With(FlashFirmware.Type, FlashSplash.Type, CalibrateWhite.Type, StoreCalibration.Type)

        .With(LaserModule.Type)
        .With(LaserModule.Steps);

    public IEnumerable<string> StepNames => Steps.Select(step => step.Do);

    /// <summary>The first step of that name for which the device offers all that it uses.</summary>
    public StepType? StepFor(string name, IDevice? device) =>
        Steps.Find(step => step.Do == name && step.Uses.All(capability => device?.Offers(capability) == true));

    public Library With(params StepType[] steps) => this with { Steps = Steps.AddRange(steps) };

    public Library With(DeviceType device) => this with { Devices = Devices.Add(device.Name, device) };
}
