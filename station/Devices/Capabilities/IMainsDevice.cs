namespace Station.Devices;

/// <summary>A unit that has its own mains, so that only a command can switch it and only its answer can confirm it off.</summary>
internal interface IMainsDevice
{
    /// <summary>Returns once it is on and has warmed up.</summary>
    Task SwitchOnAsync(CancellationToken cancellation);

    /// <summary>Returns once it is in stand-by and has cooled down. It throws if that cannot be confirmed.</summary>
    Task SwitchOffAsync(CancellationToken cancellation);

    Task<bool> IsOnAsync(CancellationToken cancellation);

    Task WriteAsync(DeviceCommand command, FieldValues values, CancellationToken cancellation);

    Task<FieldValues> ReadAsync(DeviceCommand command, FieldValues parameters, CancellationToken cancellation);
}
