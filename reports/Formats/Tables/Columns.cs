using Station.Domain;

namespace Station.Reports;

/// <summary>A table's header: which column has which role.</summary>
internal sealed class Columns
{
    private readonly Dictionary<Role, int> places = [];
    private readonly Dictionary<int, Role> roles = [];
    private readonly string[] keys;

    /// <exception cref="FormatException">An option names a column that is not there, or the headings leave a doubt.</exception>
    public Columns(TableRow header, ImportOptions options)
    {
        Names = [.. header.Cells.Select(cell => cell.Text.Trim()).Reverse().SkipWhile(name => name is "").Reverse()];
        keys = [.. Names.Select(Headings.Key)];
        foreach (var (role, heading) in options.Columns)
        {
            Give(role, heading is "" ? -1 : Find(heading) ?? throw new FormatException(
                $"--column {role.Name()}={heading} names no column of this header. {Spelling.Suggest(heading, Names)}"));
        }

        PairDateAndTime();
        IsOwn = keys.Contains("valuetype") && keys.Contains("rundetails");
        HasRowPerMeasurement = Offers(Role.Value) ? Offers(Role.Measurement) || Offers(Role.Step) || Offers(Role.Min) || Offers(Role.Max)
            : places.ContainsKey(Role.Measurement) || places.ContainsKey(Role.Step) || Free("measurement") >= 0 || Free("step") >= 0
                || (Offers(Role.Measurement) && Offers(Role.Min) && Offers(Role.Max));

        // Beside a status, the result of a measurement is its value.
        if (HasRowPerMeasurement && !Offers(Role.Value) && Free("result") is >= 0 and var result
            && Headings.Of[Role.Verdict].Count(key => Free(key) >= 0) > 1)
        {
            Give(Role.Value, result);
        }

        RefuseDoubt();
        foreach (var role in Enum.GetValues<Role>().Where(Applies))
        {
            if (!places.ContainsKey(role) && Headings.Of[role].Select(Free).FirstOrDefault(place => place >= 0, -1) is >= 0 and var place)
            {
                Give(role, place);
            }
        }

        IsUtc = Words.Key(Names.ElementAtOrDefault(PlaceOf(Role.Started)) ?? "").EndsWith("utc", StringComparison.Ordinal);
    }

    /// <summary>The headings as they are written.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>Otherwise it has a row for each run, and a column for each measurement.</summary>
    public bool HasRowPerMeasurement { get; }

    /// <summary>Whether it is the full form of Station's export, whose text is taken exactly as it is.</summary>
    public bool IsOwn { get; }

    /// <summary>Whether the heading of the start says that it is in UTC.</summary>
    public bool IsUtc { get; }

    /// <summary>How many of these texts are headings that Station knows, or that an option names.</summary>
    public static int Score(IEnumerable<string> texts, ImportOptions options) => texts.Count(text =>
        Headings.Known.Contains(Headings.Key(text)) || options.Columns.Any(each => each.Heading is not "" && Matches(each.Heading, text)));

    /// <summary>Which of the serial and the start a row lacks, to be a header.</summary>
    public static List<Role> Missing(TableRow row, ImportOptions options) =>
    [
        .. new[] { Role.Serial, Role.Started }.Where(role => options.Columns.LastOrDefault(each => each.Role == role).Heading switch
        {
            null => !row.Cells.Any(cell => Headings.Of[role].Contains(Headings.Key(cell.Text))),
            var heading => heading is not "" && !row.Cells.Any(cell => Matches(heading, cell.Text)),
        }),
    ];

    /// <summary>Whether a user's spelling of a heading means this one, with its unit or without.</summary>
    public static bool Matches(string typed, string heading) =>
        Words.Key(typed) is var key && (key is "" ? typed == heading.Trim() : key == Words.Key(heading) || key == Headings.Key(heading));

    public int PlaceOf(Role role) => places.GetValueOrDefault(role, -1);

    public bool Has(Role role) => PlaceOf(role) >= 0;

    public Role? RoleOf(int column) => roles.TryGetValue(column, out var role) ? role : null;

    /// <summary>The unit in a heading such as <c>Duration (ms)</c>.</summary>
    public string? UnitOf(Role role) => Has(role) ? Headings.Split(Names[PlaceOf(role)]).Unit : null;

    /// <summary>Null for an empty cell, and where no column has the role.</summary>
    public string? Text(TableRow row, Role role) =>
        row[PlaceOf(role)] is var cell && (cell.IsText || IsOwn ? cell.Text : cell.Text.Trim()) is { Length: > 0 } text ? text : null;

    private int? Find(string heading) => Names.Index().Where(each => Matches(heading, each.Item))
        .OrderBy(each => each.Item != heading).Select(each => (int?)each.Index).FirstOrDefault();

    private int Free(string key) =>
        Enumerable.Range(0, keys.Length).FirstOrDefault(place => keys[place] == key && !roles.ContainsKey(place), -1);

    private bool Offers(Role role) => places.ContainsKey(role) ? Has(role) : Headings.Of[role].Any(key => Free(key) >= 0);

    private void Give(Role role, int place) => (places[role], roles[place]) = (place, role);

    /// <summary>Other testers mean other things by "reference" and "limit", and a wide table may measure something called "low".</summary>
    private bool Applies(Role role) => role switch
    {
        Role.Time or Role.Measured or Role.Ignored => false,
        Role.Reference or Role.Ended or Role.RunDetails or Role.ValueType or Role.Limit => IsOwn,
        >= Role.Step => HasRowPerMeasurement,
        _ => true,
    };

    private void PairDateAndTime()
    {
        (string Date, string Time)[] pairs =
        [
            ("startdate", "starttime"), ("testdate", "testtime"), ("date", "starttime"), ("date", "time"), ("testdate", "time"),
            ("日期", "时间"), ("datum", "zeit"), ("datum", "uhrzeit"),
        ];
        if (!places.ContainsKey(Role.Started) && !places.ContainsKey(Role.Time) && Free("started") < 0
            && pairs.FirstOrDefault(pair => Free(pair.Date) >= 0 && Free(pair.Time) >= 0) is ({ } date, { } time))
        {
            Give(Role.Started, Free(date));
            Give(Role.Time, Free(time));
        }
    }

    /// <summary>Taking the wrong one of two such columns could turn a failed unit into a pass, or one unit into another.</summary>
    private void RefuseDoubt()
    {
        foreach (var role in new[] { Role.Verdict, Role.Serial }.Where(role => !places.ContainsKey(role)))
        {
            var best = Headings.Of[role].FirstOrDefault(key => Free(key) >= 0);
            List<string> rivals =
            [
                .. Names.Where((_, place) => !roles.ContainsKey(place)
                    && (keys[place] == best || (best is not null && Headings.VagueVerdicts.IsSupersetOf([best, keys[place]])))),
            ];
            if (rivals.Count > 1)
            {
                throw new FormatException(
                    $"the run's {role.Name()} could be in any of the columns {Printable.Quote(rivals)}. "
                    + $"Say which with --column {role.Name()}=HEADING.");
            }
        }
    }
}
