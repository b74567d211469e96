namespace Station.Executive;

/// <summary>A socket's hardware: its instruments and its connection to the unit.</summary>
internal interface IFixture
{
    /// <summary>False for a sequence with no device, which can say nothing about a unit that another left on.</summary>
    bool ControlsPower => true;

    /// <summary>The longest that <see cref="SwitchOffAsync"/> may take.</summary>
    TimeSpan SwitchOffTimeout { get; }

    /// <summary>Makes ready for a run, with the unit still off.</summary>
    /// <param name="trip">Ends this run at once, even in a flash write. For an interlock, with the reason.</param>
    /// <returns>Each instrument's identity, by its role.</returns>
    Task<IReadOnlyDictionary<string, string>> ConnectAsync(Action<string> trip, CancellationToken cancellation);

    /// <summary>The devices, over links that refuse every transfer once <paramref name="revocation"/> is cancelled.</summary>
    IFixtureHold Hold(CancellationToken revocation);

    /// <summary>Switches the unit off in its proper order, from any state. It throws unless the unit is confirmed off.</summary>
    /// <returns>What went wrong on the way, such as mirrors that could not be parked first. Null if nothing did.</returns>
    Task<string?> SwitchOffAsync(CancellationToken cancellation);
}

internal interface IFixtureHold
{
    /// <summary>The device or instrument that can do <typeparamref name="T"/>.</summary>
    T Use<T>() where T : class;
}
