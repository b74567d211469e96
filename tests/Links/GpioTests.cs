using System.Device.Gpio;
using Station.Links;
using LineMode = System.Device.Gpio.PinMode;
using PinMode = Station.Links.PinMode;

namespace Station.Tests.Links;

public sealed class GpioTests : IDisposable
{
    private readonly GpioChip chip;
    private readonly IPinLink pins;
    private Driver driver;

    public GpioTests()
    {
        chip = new(0, _ => driver = new Driver());
        pins = chip.Pins(new Dictionary<string, Pin>
        {
            ["PROJ_ON"] = new("17", PinMode.Output),
            ["HOST_IRQ"] = new("27", PinMode.Input),
            ["RESETZ"] = new("22", PinMode.OpenDrain),
        });
    }

    public void Dispose() => chip.Dispose();

    [Fact]
    public async Task At_first_use_outputs_are_low_and_all_else_floats()
    {
        Assert.Null(driver);
        Assert.True(await pins.IsHighAsync("HOST_IRQ", default));
        Assert.Equal(["17 low"], driver.Changes);
    }

    [Fact]
    public async Task An_open_drain_is_never_driven_high()
    {
        Assert.True(await pins.IsHighAsync("RESETZ", default));
        foreach (var high in (bool[])[false, true, false])
        {
            await pins.SetAsync("RESETZ", high, default);
            Assert.Equal(high, await pins.IsHighAsync("RESETZ", default));
        }

        Assert.Equal(["17 low", "22 low", "22 floats", "22 low"], driver.Changes);
    }

    [Fact]
    public async Task Reopening_after_a_fault_keeps_the_levels()
    {
        await pins.SetAsync("PROJ_ON", true, default);
        driver.IsBroken = true;
        Assert.Contains("/dev/gpiochip0", (await Assert.ThrowsAsync<LinkException>(() => pins.IsHighAsync("HOST_IRQ", default))).Message);
        Assert.True(await pins.IsHighAsync("PROJ_ON", default));
    }

    [Fact]
    public async Task A_line_that_failed_to_go_low_is_low_on_reopening()
    {
        await pins.SetAsync("PROJ_ON", true, default);
        driver.IsBroken = true;
        await Assert.ThrowsAsync<LinkException>(() => pins.SetAsync("PROJ_ON", false, default));
        Assert.False(await pins.IsHighAsync("PROJ_ON", default));
    }

    [Fact]
    public async Task An_output_that_does_not_follow_is_a_fault()
    {
        await pins.SetAsync("PROJ_ON", true, default);
        driver.IgnoresWrites = true;
        Assert.Contains("PROJ_ON", (await Assert.ThrowsAsync<LinkException>(() => pins.SetAsync("PROJ_ON", false, default))).Message);
    }

    [Theory]
    [InlineData("HOST_IRQ", "is an input")]
    [InlineData("LAMP", "is not wired")]
    public async Task Only_outputs_can_be_set(string pin, string cause) =>
        Assert.Contains(cause, (await Assert.ThrowsAsync<LinkException>(() => pins.SetAsync(pin, true, default))).Message);

    [UnixFact]
    public async Task A_missing_chip_is_named()
    {
        using var missing = new GpioChip(9999);
        var link = missing.Pins(new Dictionary<string, Pin> { ["HOST_IRQ"] = new("1", PinMode.Input) });
        var fault = await Assert.ThrowsAsync<LinkException>(() => link.IsHighAsync("HOST_IRQ", default));
        Assert.StartsWith("There is no GPIO chip /dev/gpiochip9999", fault.Message);
    }

    /// <summary>Lines with pull-ups.</summary>
    private sealed class Driver : GpioDriver
    {
        private readonly Dictionary<int, PinValue> driven = [];

        public List<string> Changes { get; } = [];

        public bool IsBroken { get; set; }

        public bool IgnoresWrites { get; set; }

        protected override int PinCount => 32;

        protected override void OpenPin(int pinNumber) => driven.Remove(pinNumber);

        protected override void ClosePin(int pinNumber) => driven.Remove(pinNumber);

        protected override bool IsPinModeSupported(int pinNumber, LineMode mode) => true;

        protected override LineMode GetPinMode(int pinNumber) => driven.ContainsKey(pinNumber) ? LineMode.Output : LineMode.Input;

        protected override void SetPinMode(int pinNumber, LineMode mode)
        {
            if (mode == LineMode.Input && driven.Remove(pinNumber))
            {
                Changes.Add($"{pinNumber} floats");
            }
        }

        protected override PinValue Read(int pinNumber) =>
            IsBroken ? throw new IOException("Broken") : driven.GetValueOrDefault(pinNumber, PinValue.High);

        protected override void Write(int pinNumber, PinValue value)
        {
            if (!IgnoresWrites)
            {
                driven[pinNumber] = IsBroken ? throw new IOException("Broken") : value;
                Changes.Add($"{pinNumber} {(value == PinValue.High ? "high" : "low")}");
            }
        }

        protected override WaitForEventResult WaitForEvent(
            int pinNumber, PinEventTypes eventTypes, CancellationToken cancellationToken) =>
            throw new NotSupportedException();

        protected override void AddCallbackForPinValueChangedEvent(
            int pinNumber, PinEventTypes eventTypes, PinChangeEventHandler callback) =>
            throw new NotSupportedException();

        protected override void RemoveCallbackForPinValueChangedEvent(int pinNumber, PinChangeEventHandler callback) =>
            throw new NotSupportedException();
    }
}
