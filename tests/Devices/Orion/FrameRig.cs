using System.Text;
using CsCheck;
using Station.Devices;

namespace Station.Tests.Devices;

/// <summary>What the tests of binary serial protocols share.</summary>
internal static class FrameRig
{
    /// <summary>A port that follows a script in hex. A <c>|</c> splits a reply into pieces, and null is silence.</summary>
    public static ScriptedStream Port(Clock clock, params IEnumerable<(string Written, string Reply)> script) => new(
        clock,
        script.Select(line => (Text(line.Written), line.Reply is null ? null : string.Join('|', line.Reply.Split('|').Select(Text)))));

    public static string Text(string hex) => Encoding.Latin1.GetString(Hex.Bytes(hex));

    /// <summary>The published exchanges of a family in hex, by their titles.</summary>
    public static Dictionary<string, (string Written, string Reply)> Rows(string family) =>
        Reference.Rows("vectors/serial-and-cxn.tsv").Where(row => row["family"] == family)
            .ToDictionary(row => row["what"], row => (row["bytes written"], row["bytes read"] is "-" ? null : row["bytes read"]));

    public static byte[] Bytes(string pieces) => Hex.Bytes((pieces ?? "").Replace("|", "", StringComparison.Ordinal));

    /// <summary>CsCheck's own seed fixes only the first case, so every case is drawn from one seeded generator.</summary>
    public static IEnumerable<T> Cases<T>(Gen<T> cases, int count)
    {
        var random = new PCG(stream: 1, seed: 4240);
        return Enumerable.Range(0, count).Select(each => cases.Generate(random, null, out _));
    }

    /// <summary>Values that the layout admits.</summary>
    /// <param name="other">A value for a field of the family's own kind, from a random number.</param>
    public static IEnumerable<FieldValues> Admitted(Layout layout, Func<Field, uint, string> other) =>
        Cases(Gen.UInt.Array[layout.Fields.Count], 40).Select(dice =>
        {
            var values = new FieldValues();
            foreach (var (field, die) in layout.Named.Zip(dice).Where(pair => pair.First.IsPresent(values)))
            {
                values[field.Name] = field switch
                {
                    FlagField => die % 2 == 1,
                    ChoiceField choice => choice.Choices[(int)(die % choice.Choices.Count)].Name,
                    NumberField number =>
                        (double)((decimal)number.Min + die % ((decimal)(number.Max - number.Min) / number.Step + 1) * number.Step),
                    _ => (Value)other(field, die),
                };
            }

            return values;
        }).Where(values => layout.Rules.All(rule => rule.Holds(values)));

    /// <summary>The bytes with up to three of them changed, dropped or added.</summary>
    public static Gen<byte[]> Damaged(byte[] bytes) => Gen.Select(Gen.Int[0, 2], Gen.Int[0, 999], Gen.Byte).Array[0, 3].Select(edits =>
        edits.Aggregate(bytes, (byte[] sofar, (int Kind, int Where, byte Byte) edit) =>
        {
            var at = edit.Where % (sofar.Length + 1);
            return [.. sofar[..at], .. edit.Kind == 0 ? [] : new[] { edit.Byte }, .. sofar.Skip(edit.Kind == 2 ? at : at + 1)];
        }));
}
