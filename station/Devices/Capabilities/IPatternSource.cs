namespace Station.Devices;

/// <summary>A unit that can draw test patterns of its own.</summary>
internal interface IPatternSource
{
    /// <param name="pattern">One of the names that its family lists.</param>
    Task ShowPatternAsync(string pattern, CancellationToken cancellation);
}
