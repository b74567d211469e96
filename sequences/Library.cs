using System.Collections.Immutable;

namespace Station.Sequences;

/// <summary>The steps and devices that sequence files can name.</summary>
internal sealed record Library(ImmutableSortedDictionary<string, StepType> Steps, ImmutableSortedDictionary<string, DeviceType> Devices)
{
    public static Library Standard { get; } = new Library(
            ImmutableSortedDictionary.Create<string, StepType>(StringComparer.Ordinal),
            ImmutableSortedDictionary.Create<string, DeviceType>(StringComparer.Ordinal))
        .With(Compute.Type, Wait.Type, Ask.Type, RunProgram.Type)
        .With(PowerOn.Type, PowerOff.Type, ReadIdentity.Type, ReadStatus.Type, ReadTemperature.Type, DmdTraining.Type)
        .With(FlashFirmware.Type, FlashSplash.Type, CalibrateWhite.Type, StoreCalibration.Type)
        .With(ReadMeter.Type, MeasureUniformity.Type)
        .With(SendCommand.Type)
        .With(LightEngine.Dlpc3437);

    public Library With(params StepType[] steps) =>
        this with { Steps = Steps.AddRange(steps.Select(step => KeyValuePair.Create(step.Do, step))) };

    public Library With(DeviceType device) => this with { Devices = Devices.Add(device.Name, device) };
}
