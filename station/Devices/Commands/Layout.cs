using Station.Domain;

namespace Station.Devices;

/// <summary>
/// The fields of one message, without its opcode. The message ends with the last field that is present. Bits that no field
/// covers are reserved: written as 0 and ignored on reading.
/// </summary>
internal sealed record Layout(params IReadOnlyList<Field> Fields)
{
    public static Layout Empty { get; } = new();

    /// <summary>The least length, for a message that ends in reserved bytes.</summary>
    public int PaddedTo { get; init; }

    /// <summary>The same message at another length, as other firmware has it. Decoding tries it; encoding does not.</summary>
    public Layout? Alternative { get; init; }

    /// <summary>What must hold between fields, in words and as a test.</summary>
    public IReadOnlyList<(string Text, Func<FieldValues, bool> Holds)> Rules { get; init; } = [];

    /// <summary>The fields that a user types or sees.</summary>
    public IEnumerable<Field> Named => Fields.Where(candidate => candidate is not ConstantField);

    /// <summary>The length with every field present.</summary>
    public int Length => Fields.Select(each => each.At.End).Append(PaddedTo).Max();

    /// <summary>Reads typed words, each <c>name=value</c> or a bare value for the next field, and checks them.</summary>
    /// <exception cref="BadInputException">The words do not make a message that may be sent.</exception>
    public FieldValues Parse(IEnumerable<string> words)
    {
        var (bare, byName) = (new Queue<string>(), new Dictionary<string, string>());
        foreach (var word in words)
        {
            if (word.Split('=', 2) is not [var name, var text])
            {
                bare.Enqueue(word);
            }
            else if (!byName.TryAdd(name, text))
            {
                throw new BadInputException($"'{name}' is given twice.");
            }
        }

        var values = new FieldValues();
        foreach (var field in Named.Where(field => field.IsPresent(values)))
        {
            var given = byName.Remove(field.Name, out var text) || bare.TryDequeue(out text);
            values[field.Name] = given ? field.Parse(text!) : field.Default;
        }

        if (bare.TryPeek(out var extra))
        {
            throw new BadInputException($"'{extra}' is one value too many. {Listing(values)}");
        }

        return byName.Count == 0 ? Complete(values) : throw NoSuchField(byName.Keys.First(), values);
    }

    /// <exception cref="BadInputException">A value is missing, unknown or out of range.</exception>
    public byte[] Encode(FieldValues given)
    {
        var values = Complete(given);
        var present = Fields.Where(field => field.IsPresent(values))
            .Select(field => (Field: field, Value: values.GetValueOrDefault(field.Name))).ToList();
        var message = new byte[present.Select(each => each.Field.EndWith(each.Value)).Append(PaddedTo).Max()];
        present.ForEach(each => each.Field.Encode(each.Value, message));
        return message;
    }

    /// <summary>The values in a whole message, in range or not. Null if it has the wrong length or the wrong constants.</summary>
    public FieldValues? Decode(ReadOnlySpan<byte> message) =>
        DecodeStart(message) is var (values, length) && length == message.Length ? values : Alternative?.Decode(message);

    /// <summary>The message that <paramref name="bytes"/> start with, and its length. Null if they start with none.</summary>
    public (FieldValues Values, int Length)? DecodeStart(ReadOnlySpan<byte> bytes)
    {
        var (values, length) = (new FieldValues(), PaddedTo);
        foreach (var field in Fields.Where(field => field.IsPresent(values)))
        {
            if (field.At.End > bytes.Length)
            {
                return null;
            }

            var value = field.Decode(bytes);
            length = Math.Max(length, field.EndWith(value));
            if (field is not ConstantField)
            {
                values[field.Name] = value;
            }
            else if (!field.Admits(value))
            {
                return null;
            }
        }

        return length <= bytes.Length ? (values, length) : null;
    }

    /// <summary>The names of the fault bits that are set.</summary>
    public IEnumerable<string> FaultsIn(FieldValues values) =>
        Fields.Where(field => field is FlagField { IsFault: true } && values.Flag(field.Name)).Select(field => field.Name);

    /// <summary>One line for each field and rule.</summary>
    public IEnumerable<string> Help() => Named
        .Select(field => $"{field.Name}: {field.Range}"
            + (field.Condition is var (other, choices) ? $", when {other} is {string.Join(" or ", choices)}" : ""))
        .Concat(Rules.Select(rule => rule.Text));

    /// <summary>Checks the values, and fills in the defaults.</summary>
    private FieldValues Complete(FieldValues given)
    {
        var values = new FieldValues();
        if (given.Keys.FirstOrDefault(name => Named.All(field => field.Name != name)) is { } unknown)
        {
            throw NoSuchField(unknown, given);
        }

        foreach (var field in Named.Where(field => field.IsPresent(values)))
        {
            var value = given.GetValueOrDefault(field.Name, field.Default);
            values[field.Name] = field.Admits(value) ? value : throw new BadInputException(value.IsMissing
                ? $"'{field.Name}' is missing. It must be {field.Range}."
                : $"'{field.Name}' must be {field.Range}, not '{value}'.");
        }

        if (given.Keys.FirstOrDefault(name => !values.ContainsKey(name)) is { } absent)
        {
            throw NoSuchField(absent, values);
        }

        return Rules.FirstOrDefault(rule => !rule.Holds(values)).Text is { } broken
            ? throw new BadInputException($"{values} is not allowed: {broken}.")
            : values;
    }

    private BadInputException NoSuchField(string name, FieldValues values) => new($"There is no field '{name}'. {Listing(values)}");

    private string Listing(FieldValues values) =>
        Named.Where(field => field.IsPresent(values)).Select(field => field.Name).ToList() is [_, ..] names
            ? $"The fields are: {string.Join(", ", names)}."
            : "This takes no values.";
}
