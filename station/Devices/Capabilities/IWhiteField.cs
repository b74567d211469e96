namespace Station.Devices;

/// <summary>A unit that can go dark and fill its picture with white, so that its light can be measured.</summary>
public interface IWhiteField
{
    Task DarkenAsync(CancellationToken cancellation);

    Task ShowWhiteAsync(CancellationToken cancellation);
}
