using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Station.Domain;

namespace Station.Sequences;

/// <summary>One value in a file. Asking for it as the wrong kind reports a problem and gives a harmless stand-in.</summary>
/// <param name="node">Null where the value is missing, which has been reported already.</param>
internal sealed partial class Setting(SettingsFile file, string key, int line, YamlNode? node)
{
    private readonly Probe? probe = node as Probe;

    public string Key => key;

    public int Line => line;

    public bool IsMap => probe?.Agrees("is a map") ?? node is YamlMap;

    public bool IsList => probe?.Agrees("is a list") ?? node is YamlList;

    public bool IsEmpty => probe?.IsEmpty() ?? node is YamlScalar { IsEmpty: true };

    private string? Scalar => node is YamlScalar { IsEmpty: false } scalar ? scalar.Text : null;

    public void Refuse(string message)
    {
        probe?.IsRefused = true;
        file.Report(line, message);
    }

    /// <param name="mayBeBlank">Whether empty quotes are a value.</param>
    public string Text(bool mayBeBlank = false) =>
        Scalar is { } text && (mayBeBlank || !string.IsNullOrWhiteSpace(text)) ? text : Expected("text", "", Forms.Text());

    public double Number(double min = double.MinValue, double max = double.MaxValue) => ParseNumber() switch
    {
        { } number when number >= min && number <= max => number,
        null => Expected("a number, with no unit", min, Forms.Number(min, max)),
        _ => Expected($"from {(Value)min} to {(Value)max}", min),
    };

    public int Integer(int min, int max) => ParseNumber() is { } number && double.IsInteger(number) && number >= min && number <= max
        ? (int)number
        : Expected($"a whole number from {(Value)min} to {(Value)max}", min, Forms.Integer(min, max));

    public int OneOf(params int[] numbers) => ParseNumber() is { } number && numbers.Any(each => each == number)
        ? (int)number
        : Expected(string.Join(" or ", numbers.Select(each => each > 9 ? $"0x{each:X2}" : $"{each}")), numbers[0], Forms.OneOf(numbers));

    public bool Boolean() => ParseBoolean() ?? Expected("true or false", probe?.Agrees("is true") ?? false, Forms.Boolean());

    public TimeSpan Time() => Duration.Parse(Scalar ?? "")
        ?? Expected("a time with its unit, such as 500 ms, 2 s or 1.5 min, of 7 days at most", TimeSpan.FromSeconds(1), Forms.Time());

    public TimeSpan Time(TimeSpan min, TimeSpan max) => Time() is var time && time >= min && time <= max
        ? time
        : Expected($"from {Duration.Format(min)} to {Duration.Format(max)}", min);

    /// <summary>With the year first, since any other order could be read two ways.</summary>
    public DateOnly Date() =>
        DateOnly.TryParseExact(Scalar, ["yyyy-M-d", "yyyy/M/d"], CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
            ? date
            : Expected("a date, written as 2027-03-31", DateOnly.MaxValue, Forms.Date());

    /// <summary>A number or true or false where it is written as one without quotes. Text otherwise, as are 0012 and 1E5.</summary>
    public Value Any() => node is not YamlScalar { IsQuoted: false } plain || SerialLike().IsMatch(plain.Text) ? Text(mayBeBlank: true)
        : ParseNumber() is { } number ? number
        : bool.TryParse(Scalar, out var boolean) ? boolean
        : (Value)Text(mayBeBlank: true);

    public T Choice<T>() where T : struct, Enum => Choice(Names.All<T>()) is { } name ? Names.Parse<T>(name) : default;

    /// <param name="what">What the choices are, for the message. The key itself by default.</param>
    public string? Choice(IEnumerable<string> choices, string? what = null)
    {
        var text = probe?.Choose([.. choices]) ?? Text();
        if (text.Length > 0 && !choices.Contains(text))
        {
            Refuse($"unknown {what ?? key} '{text}'. {Spelling.Suggest(text, choices)}");
        }

        return choices.Contains(text) ? text : null;
    }

    /// <summary>The text made into something by code that throws <see cref="BadInputException"/> if it cannot be.</summary>
    public T? As<T>(Func<string, T> parse) where T : class => Text() is { Length: > 0 } text ? Check(() => parse(text)) : null;

    /// <summary>Reports a <see cref="BadInputException"/> or <see cref="FormatException"/> as a problem with this value.</summary>
    public T? Check<T>(Func<T> make) where T : class
    {
        try
        {
            return make();
        }
        catch (Exception exception) when (exception is BadInputException or FormatException)
        {
            Refuse($"'{key}': {exception.Message}");
            return null;
        }
    }

    public Pattern? Pattern() => As(text => new Pattern(text));

    /// <summary>The file that the value names, relative to this one. Its hash goes into every record.</summary>
    public NamedFile? File(int maxBytes) => As(name => file.ReadNamed(name, maxBytes));

    public IReadOnlyList<Setting> List() => node switch
    {
        YamlList list => [.. list.Items.Select(item => new Setting(file, key, item.Line, item))],
        YamlScalar { IsEmpty: true } => [],
        Probe standIn => [new(file, key, line, standIn.Items(count: null))],
        _ => Expected<IReadOnlyList<Setting>>("a list, as in [a, b] or on lines that start with '- '", []),
    };

    public IReadOnlyList<Setting> List(int exactly) => node is YamlList list && list.Items.Count == exactly
        ? List()
        : Expected<IReadOnlyList<Setting>>(
            $"a list of {exactly} values", [.. Enumerable.Repeat(new Setting(file, key, line, probe?.Items(exactly)), exactly)]);

    /// <param name="title">How messages name the mapping. The key itself by default.</param>
    public Settings Map(string? title = null)
    {
        var map = node switch
        {
            YamlMap => node,
            YamlScalar { IsEmpty: true } => new YamlMap(line, []),
            Probe standIn => standIn.AsMap(),
            _ => Expected<YamlNode?>("'key: value' pairs, with a space after each colon", null),
        };
        var settings = new Settings(file, title ?? $"'{key}'", line, map);
        file.Track(settings);
        return settings;
    }

    private double? ParseNumber() => Scalar switch
    {
        ['0', 'x' or 'X', .. var hex] => uint.TryParse(hex, NumberStyles.AllowHexSpecifier, null, out var whole) ? whole : null,
        var text => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number)
            ? number
            : null,
    };

    private bool? ParseBoolean() => Scalar?.ToUpperInvariant() switch
    {
        "TRUE" or "YES" or "ON" => true,
        "FALSE" or "NO" or "OFF" => false,
        _ => null,
    };

    /// <param name="form">The same as <paramref name="what"/>, for a schema.</param>
    private T Expected<T>(string what, T standIn, JsonObject? form = null)
    {
        probe?.Expect(form);
        var found = node switch
        {
            YamlList list => $"a list of {list.Items.Count}",
            YamlMap => "'key: value' pairs",
            _ when string.IsNullOrWhiteSpace(Scalar) => "nothing",
            _ => Printable.Quote(Scalar),
        };
        if (node is not (null or Probe))
        {
            var cure = DecimalComma().IsMatch(Scalar ?? "") ? " For a decimal comma, write a decimal point, as in 3.3." : "";
            Refuse($"'{key}' must be {what}, but is {found}.{cure}");
        }

        return standIn;
    }

    [GeneratedRegex("^[-+]?[0-9]+,[0-9]")]
    private static partial Regex DecimalComma();

    [GeneratedRegex("^(0[0-9]+|[0-9]+[Ee][0-9]+)$")]
    private static partial Regex SerialLike();
}
