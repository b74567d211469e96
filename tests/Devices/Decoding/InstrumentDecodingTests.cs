using System.Text;
using CsCheck;
using Station.Hosting;

namespace Station.Tests.Devices;

public class InstrumentDecodingTests
{
    /// <summary>Each published exchange by its family and title, and what its source says that it means.</summary>
    private static readonly Dictionary<string, string> Meanings = new()
    {
        ["cl200a PC mode"] = "pc-mode head=0 error=none",
        ["cl200a hold"] = "hold head=99",
        ["cl200a EXT mode"] = "ext-mode head=0 error=none",
        ["cl200a EXT mode without hold"] = "ext-mode head=0 error=not-held",
        ["cl200a measure"] = "trigger head=99",
        ["cl200a read Ev x y"] = "read-xy head=0 lux=27.3 x=0.4545 y=0.4499 error=none range=settled battery=good valid=true",
        ["cl200a bright white"] = "read-xy head=0 lux=12340 x=0.2831 y=0.2971 error=none range=settled battery=good valid=true",
        ["cl200a negative delta uv"] = "read-cct head=0 lux=325 cct=6504 duv=-0.0032 error=none range=settled battery=good valid=true",
        ["cl200a range changing"] = "read-xy head=0 lux=325 x=0.3127 y=0.329 error=none range=changing battery=good valid=false",
        ["cl200a over range"] = "read-xy head=0 lux=99990 x=0.3127 y=0.329 error=over-range range=settled battery=good valid=false",
        ["cl200a too dark"] = "read-xy head=0 lux=1.2 x=0.3127 y=0.329 error=too-dark range=settled battery=good valid=false",
        ["cl200a battery low"] = "read-xy head=0 lux=325 x=0.3127 y=0.329 error=none range=settled battery=low valid=false",
        ["scpi set voltage"] = "set-voltage volts=3.7",
        ["scpi set current limit"] = "set-current-limit amps=2",
        ["scpi output on"] = "set-output on=true",
        ["scpi output off"] = "set-output on=false",
        ["scpi measure current"] = "measure-current amps=0.7012",
        ["scpi no error"] = "next-error code=0 text=No error",
        ["scpi error"] = "next-error code=-222 text=Data out of range",
        ["scpi multimeter volts"] = "measure-voltage volts=3.2987",
        ["scpi multimeter overload"] = "measure-voltage overload=true",
    };

    [ReferenceFact]
    public void Every_published_exchange_decodes_to_its_meaning()
    {
        var decoded = Reference.Rows("vectors/serial-and-cxn.tsv").Where(row => row["family"] is "cl200a" or "scpi").ToDictionary(
            row => $"{row["family"]} {row["what"]}",
            row => Decode(row["family"], Hex.Bytes(row["bytes written"]), Hex.Bytes(row["bytes read"].Trim('-'))));
        Assert.Equal(Meanings, decoded);
    }

    // The lines are those of libsigrok and PyMeasure.
    [Theory]
    [InlineData(":SOUR:VOLT 19", "", "set-voltage volts=19")]
    [InlineData("source:voltage:level 19", "", "set-voltage volts=19")]
    [InlineData("OUTP:STAT ON", "", "set-output on=true")]
    [InlineData("VOLT 5, (@2)", "", "set-voltage channel=2 volts=5")]
    [InlineData("OUTPut 1, (@1)", "", "set-output channel=1 on=true")]
    [InlineData("MEAS:CURRent? (@1)", "1.5\n", "measure-current channel=1 amps=1.5")]
    [InlineData("CH1:VOLT 3.3", "", "set-voltage channel=1 volts=3.3")]
    [InlineData("OUTP CH2,ON", "", "set-output channel=2 on=true")]
    [InlineData("SYST:ERR?", "+0, No Error\n", "next-error code=0 text=No Error")]
    public void Scpi_is_understood_in_every_dialect(string line, string reply, string meaning) =>
        Assert.Equal(meaning, Decode("scpi", Ascii(line + "\n"), Ascii(reply)));

    [Theory]
    [InlineData("cl200a", "\u000200021200\u000303\r\n", "", "checksum of the request is 03, but its body gives 02")]
    [InlineData("cl200a", "\u00020002120\u000332\r\n", "", "has 8 characters, not 7")]
    [InlineData("cl200a", "00021200", "", "not a CL-200A frame")]
    [InlineData("cl200a", "\u000200771200\u000300\r\n", "", "no known command 77")]
    [InlineData("cl200a", "\u000200541   \u000313\r\n", "\u00020040    \u000307\r\n", "does not answer 0054")]
    [InlineData("scpi", "VOLT 3.7", "", "ends in LF")]
    [InlineData("scpi", "MEAS:CURR?\n", "+7.0", "ends in LF")]
    [InlineData("scpi", "MEAS:CURR?\n", "1,5\n", "where a number should")]
    [InlineData("scpi", "VOLT 3\n", "3\n", "has no reply")]
    [InlineData("scpi", "FREQ 50\n", "", "not one of the SCPI commands")]
    public void Bytes_that_make_no_sense_are_refused_with_the_cause(string device, string written, string read, string cause) =>
        Assert.Contains(cause, Assert.Throws<BadInputException>(() => Decode(device, Ascii(written), Ascii(read))).Message);

    [Theory]
    [InlineData("cl200a", "\u000200021200\u000302\r\n", "\u000200021 10+ 2733+45450+44990\u00031F\r\n")]
    [InlineData("scpi", "MEAS:CURR? CH1\n", "+7.012E-01\n")]
    [InlineData("dlpc3437", "\u000C", "\u0006\u0070\u0001\u0009\u0001\u0009")]
    public void Damaged_bytes_are_explained_or_refused(string device, string written, string read) =>
        Gen.Select(Gen.Int[0, written.Length + read.Length - 1], Gen.Byte.Array[0, 2]).Array[2000].Sample(
            damages => Assert.All(damages, damage =>
            {
                var (at, put) = damage;
                byte[] Damage(byte[] bytes, int index) =>
                    index >= 0 && index < bytes.Length ? [.. bytes[..index], .. put, .. bytes[(index + 1)..]] : bytes;
                var fault = Record.Exception(() => Decode(device, Damage(Ascii(written), at), Damage(Ascii(read), at - written.Length)));
                Assert.True(fault is null or BadInputException, fault?.ToString());
            }),
            seed: "0N0XIzNsQ0O2",
            iter: 1);

    private static byte[] Ascii(string text) => Encoding.Latin1.GetBytes(text);

    private static string Decode(string device, byte[] written, byte[] read)
    {
        var (command, fields) = Tool.Named(device).CreateDecoder()(written, read);
        return $"{command} {fields}";
    }
}
