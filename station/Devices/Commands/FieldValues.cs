using Station.Domain;

namespace Station.Devices;

/// <summary>The values in one message by field name, in the message's order.</summary>
internal sealed class FieldValues : OrderedDictionary<string, Value>
{
    public double Number(string name) => this[name].Number ?? throw new InvalidCastException($"{name} is not a number.");

    public int Integer(string name) => int.CreateSaturating(Number(name));

    public bool Flag(string name) => this[name].Boolean ?? throw new InvalidCastException($"{name} is not a flag.");

    public string Text(string name) => this[name].Text ?? throw new InvalidCastException($"{name} is not text.");

    public override string ToString() => string.Join(' ', this.Select(pair => $"{pair.Key}={pair.Value}"));
}
