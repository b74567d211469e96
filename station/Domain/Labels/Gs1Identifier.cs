using System.Collections.Frozen;
using System.Globalization;

namespace Station.Domain;

/// <summary>What the value of a GS1 application identifier must look like, from the GS1 General Specifications.</summary>
/// <param name="Digits">How many characters at the start must be digits.</param>
/// <param name="KeyLength">Where the value starts with a key, its length including the check digit.</param>
internal sealed record Gs1Identifier(int MinLength, int MaxLength, int Digits, int KeyLength = 0, bool StartsWithDate = false)
{
    // With letters and digits, these make GS1's character set 82.
    private const string Punctuation = "!\"%&'()*+,-./:;<=>?_";

    private static readonly FrozenDictionary<string, Gs1Identifier> Table = new (string Codes, Gs1Identifier Shape)[]
    {
        ("00 8017 8018", Key(18)),
        ("01 02 03", Key(14)),
        ("410-417", Key(13)),
        ("402", Key(17)),
        ("253", Key(13) with { MaxLength = 30 }),
        ("255", Key(13) with { MaxLength = 25, Digits = 25 }),
        ("8003", Key(14) with { MaxLength = 30 }),
        ("8006 8026", Number(18, 18) with { KeyLength = 14 }),
        ("11-13 15-17 4326 7006", Dated(6, 6)),
        ("7003 4324 4325", Dated(10, 10)),
        ("7007", Dated(6, 12)),
        ("7011", Dated(6, 10)),
        ("8008", Dated(8, 12)),
        ("4321-4323", Number(1, 1)),
        ("20", Number(2, 2)),
        ("422 424 426", Number(3, 3)),
        ("3940-3943 8111", Number(4, 4)),
        ("7004", Number(1, 4)),
        ("242", Number(1, 6)),
        ("30 37", Number(1, 8)),
        ("8019", Number(1, 10)),
        ("8011", Number(1, 12)),
        ("7001", Number(13, 13)),
        ("8001", Number(14, 14)),
        ("423 425", Number(3, 15)),
        ("3900-3909 3920-3929", Number(1, 15)),
        ("3910-3919 3930-3939", Number(4, 18)),
        ("3100-3169 3200-3379 3400-3579 3600-3699 3950-3955 8005", Number(6, 6)),
        ("4309", Number(20, 20)),
        ("421", new(4, 12, Digits: 3)),
        ("7030-7039", new(4, 30, Digits: 3)),
        ("4307 4317 7010", Text(2)),
        ("427 7008", Text(3)),
        ("7040", new(4, 4, Digits: 1)),
        ("7009", Text(10)),
        ("7005", Text(12)),
        ("10 21 22 243 254 420 710-716 4318 7020-7022 7240 8002 8012", Text(20)),
        ("8013 8014 8020", Text(25)),
        ("235", Text(28)),
        ("90 240 241 250 251 400 401 403 4308 4319 7002 7023 7230-7239 8004", Text(30)),
        ("8007", Text(34)),
        ("4300 4301 4310 4311 4320", Text(35)),
        ("8009", Text(50)),
        ("4302-4306 4312-4316 8110 8112 8200", Text(70)),
        ("91-99 8030", Text(90)),
    }.SelectMany(row => row.Codes.Split(' ').SelectMany(Expand).Select(code => KeyValuePair.Create(code, row.Shape)))
        .ToFrozenDictionary();

    public static Gs1Identifier? Find(string code) => Table.GetValueOrDefault(code);

    /// <summary>Identifiers have two to four digits, and none is the start of another.</summary>
    public static string? CodeAtStartOf(string data) =>
        Enumerable.Range(2, 3).Where(length => length <= data.Length).Select(length => data[..length]).FirstOrDefault(Table.ContainsKey);

    /// <summary>The length of identifier and value together, for the fields that need no separator after them.</summary>
    public static int? PredefinedLength(string code) =>
        Parse(code[..2]) is <= 4 or (>= 11 and <= 20) or (>= 31 and <= 36) or 41 ? code.Length + Table[code].MaxLength : null;

    /// <exception cref="BadInputException">The value does not have this shape.</exception>
    public void Check(string code, string value)
    {
        const string Rescan = "Scan again, and check how the label is printed.";
        var field = $"GS1 field ({code}) {Printable.Quote(value)}";
        var mayHaveRunOn = PredefinedLength(code) is null;
        if (value.Any(c => !char.IsAsciiLetterOrDigit(c) && !Punctuation.Contains(c)))
        {
            throw new BadInputException(
                $"{field} holds a character that GS1 does not allow. {(mayHaveRunOn ? ScanDamage.LostSeparators : Rescan)}");
        }

        if (value.Length < MinLength || value.Length > MaxLength)
        {
            var allowed = MinLength == MaxLength ? $"{MaxLength}" : $"{MinLength} to {MaxLength}";
            var cure = mayHaveRunOn && value.Length > MaxLength ? ScanDamage.LostSeparators : Rescan;
            throw new BadInputException($"{field} has {value.Length} characters, and must have {allowed}. {cure}");
        }

        var flaw = !value.Take(Digits).All(char.IsAsciiDigit) ? "holds something other than digits"
            : !HasRightCheckDigit(value[..KeyLength]) ? "has a wrong check digit"
            : StartsWithDate && !IsDate(value) ? "is not a date (YYMMDD)"
            : null;
        if (flaw is not null)
        {
            throw new BadInputException($"{field} {flaw}. {Rescan}");
        }
    }

    private static bool HasRightCheckDigit(string key) =>
        key.Reverse().Select((digit, place) => (digit - '0') * (place % 2 == 0 ? 1 : 3)).Sum() % 10 == 0;

    // Day 00 stands for the month as a whole.
    private static bool IsDate(string value) =>
        Parse(value[2..4]) is >= 1 and <= 12 and var month
            && Parse(value[4..6]) <= DateTime.DaysInMonth(2000 + Parse(value[..2]), month);

    private static Gs1Identifier Key(int length) => new(length, length, Digits: length, KeyLength: length);

    private static Gs1Identifier Number(int min, int max) => new(min, max, Digits: max);

    private static Gs1Identifier Dated(int min, int max) => new(min, max, Digits: max, StartsWithDate: true);

    private static Gs1Identifier Text(int max) => new(1, max, Digits: 0);

    private static IEnumerable<string> Expand(string codes) => codes.Split('-') is [var first, var last]
        ? Enumerable.Range(Parse(first), Parse(last) - Parse(first) + 1).Select(code => code.ToString(CultureInfo.InvariantCulture))
        : [codes];

    private static int Parse(string digits) => int.Parse(digits, CultureInfo.InvariantCulture);
}
