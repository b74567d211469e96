using Station.Devices;

namespace Station.Sequences;

/// <summary>A unit whose white is set by a gain for each colour.</summary>
internal interface IWhiteGains
{
    /// <summary>Makes the unit as dark as it can be for one reading, and leaves it on.</summary>
    Task<double> WhileDarkAsync(Func<Task<double>> read, CancellationToken cancellation);

    /// <summary>Fills the picture with red, green, blue or white.</summary>
    Task ShowAsync(ScreenColour colour, CancellationToken cancellation);

    /// <param name="gains">In whole steps of the unit's <see cref="GainScale"/>.</param>
    Task SetGainsAsync(Rgb gains, CancellationToken cancellation);

    /// <summary>Does what the unit needs to keep its gains, and whatever would show that it does not. It is left on.</summary>
    /// <returns>For the record: how far the next reading proves that they last.</returns>
    Task<string> KeepGainsAsync(CancellationToken cancellation);
}
