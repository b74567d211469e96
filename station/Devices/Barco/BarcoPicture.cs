using Station.Domain;
using static Station.Devices.BarcoPictureCommands;

namespace Station.Devices;

/// <summary>What a projector shows. Each change returns once it has had its time to reach the screen.</summary>
internal sealed class BarcoPicture(Barco projector, Clock clock)
{
    private const int Full = 0xFFFF;

    private BarcoProfile Profile => projector.Profile;

    /// <summary>Fills the screen with a colour, through palette entry 1 and the purity pattern.</summary>
    public Task ShowAsync(ScreenColour colour, CancellationToken cancellation)
    {
        var entry = new FieldValues
        {
            ["entry"] = 1,
            ["red"] = colour is ScreenColour.Red or ScreenColour.Magenta or ScreenColour.Yellow or ScreenColour.White ? Full : 0,
            ["green"] = colour is ScreenColour.Green or ScreenColour.Cyan or ScreenColour.Yellow or ScreenColour.White ? Full : 0,
            ["blue"] = colour is ScreenColour.Blue or ScreenColour.Cyan or ScreenColour.Magenta or ScreenColour.White ? Full : 0,
        };
        return ChangeAsync([(Palette, entry), (TestPattern, new() { ["pattern"] = "purity" })], cancellation);
    }

    /// <param name="pattern">The fields of <see cref="TestPattern"/>.</param>
    public Task ShowAsync(FieldValues pattern, CancellationToken cancellation) => ChangeAsync([(TestPattern, pattern)], cancellation);

    public Task LeavePatternAsync(CancellationToken cancellation) =>
        ChangeAsync(
            [Profile.SourceAfterPattern is { } source ? (Source, new() { ["source"] = source }) : (LeaveMenus, [])], cancellation);

    public async Task<ColourBalance> ReadBalanceAsync(CancellationToken cancellation) => new(
        (await projector.ReadAsync(RedBalance, cancellation)).Number("ratio"),
        (await projector.ReadAsync(BlueBalance, cancellation)).Number("ratio"));

    /// <summary>Writes the nearest steps, and returns them as read back. Only the light tells whether they act.</summary>
    public async Task<ColourBalance> SetBalanceAsync(ColourBalance balance, CancellationToken cancellation)
    {
        List<(DeviceCommand, FieldValues)> writes =
            [(RedBalance, new() { ["ratio"] = balance.Red }), (BlueBalance, new() { ["ratio"] = balance.Blue })];
        if (Profile.BalanceTemperature is { } custom)
        {
            writes.Insert(0, (Temperature, new() { ["temperature"] = custom }));
        }

        await ChangeAsync(writes, cancellation);
        var stored = await ReadBalanceAsync(cancellation);
        return stored == new ColourBalance(NearestStep(balance.Red), NearestStep(balance.Blue)) ? stored : throw projector.Failure(
            $"holds a colour balance of {(Value)stored.Red} and {(Value)stored.Blue} "
            + $"after {(Value)balance.Red} and {(Value)balance.Blue} were written.");
    }

    /// <summary>Replaces the mask, which starts all blanked. It cannot be read back.</summary>
    /// <exception cref="BadInputException">A shape leaves the panel. None was sent.</exception>
    public Task BlankAsync(IReadOnlyList<BlankingShape> shapes, CancellationToken cancellation)
    {
        Profile.Blanking.Require(shapes, Profile.Panel);
        return ChangeAsync([(BarcoCommands.Blanking, new() { ["shapes"] = ShapesField.Join(shapes) })], cancellation);
    }

    private static double NearestStep(double ratio) => (double)Math.Round((decimal)ratio, 2, MidpointRounding.AwayFromZero);

    /// <summary>Checks every write before it sends the first. A projector in stand-by might accept them and show nothing.</summary>
    private async Task ChangeAsync(List<(DeviceCommand Command, FieldValues Values)> writes, CancellationToken cancellation)
    {
        writes.ForEach(write => Profile.Encode(write.Command, write.Values));
        foreach (var (command, values) in writes)
        {
            await projector.WriteAsync(command, values, cancellation);
        }

        await clock.WaitAsync(Profile.PictureTime, cancellation);
        if (!(await projector.ReadStatusAsync(cancellation)).IsOn)
        {
            throw projector.Failure($"is in stand-by after {writes[^1].Command.Name}, when it should be on.");
        }
    }
}
