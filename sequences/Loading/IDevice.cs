namespace Station.Sequences;

/// <summary>The device that a sequence tests, with the product's own settings for it.</summary>
internal interface IDevice
{
    /// <summary>The family's name in sequence files.</summary>
    string Name { get; }

    /// <summary>The names that <c>pattern.show</c> takes.</summary>
    IReadOnlyCollection<string> Patterns => [];

    /// <summary>Whether a socket for this device gives steps a <paramref name="capability"/>.</summary>
    bool Offers(Type capability);
}

/// <param name="Read">Reads the family's own keys from the top of a sequence file.</param>
internal sealed record DeviceType(string Name, Func<Settings, IDevice> Read);
