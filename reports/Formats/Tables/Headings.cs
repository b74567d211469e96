using System.Collections.Frozen;
using System.Text.RegularExpressions;

namespace Station.Reports;

/// <summary>How testers and people spell the headings of columns, as <see cref="Words.Key"/>s. The surest spelling comes first.</summary>
internal static partial class Headings
{
    private const string Vague = "result testresult outcome status passfail 结果 测试结果 判定 ergebnis";

    private static readonly (Role Role, string Keys)[] Table =
    [
        (Role.Serial, "serial serialnumber serialno serialnum serialnr sn dutserialnumber dutserial dutsn dutid uutserialnumber "
            + "uutserial uutsn unitserial unitsn unitid productsn barcode dut uut 序列号 序列號 条码 產品序號 seriennummer"),
        (Role.Started, "started startedat startdatetime teststarttime starttime start teststart timestamp datetime testdatetime testedat "
            + "startdate testdate date time testtime 开始时间 测试时间 日期 时间 startzeit zeitstempel datum"),
        (Role.Finished, "finished finishedat endedat enddatetime teststoptime testendtime endtime stoptime end 结束时间"),
        (Role.Seconds, "seconds duration testduration elapsed elapsedtime cycletime executiontime testtime"),
        (Role.Verdict, $"verdict overallresult finalresult runresult runverdict uutstatus uutresult unitresult overallstatus 总结果 {Vague}"),
        (Role.Run, "run runid"),
        (Role.Lot, "lot lotnumber lotno lotid batch batchnumber batchno batchid 批次 批号"),
        (Role.Product, "product productname model modelname 产品 型号 produkt"),
        (Role.Part, "part partnumber partno pn 料号"),
        (Role.Operation, "operation stage teststage 工序"),
        (Role.Station, "station stationid stationname teststation tester testerid substationid 工站 工位"),
        (Role.Socket, "socket socketid testsocket testsocketindex site nest slot"),
        (Role.Operator, "operator operatorid operatorname user username 操作员 prüfer bediener"),
        (Role.Firmware, "firmware firmwareversion fwversion"),
        (Role.Simulated, "simulated issimulated"),
        (Role.Reference, "reference"),
        (Role.Ended, "ended"),
        (Role.RunDetails, "rundetails"),
        (Role.Step, "step stepname teststep phase 步骤"),
        (Role.Measurement, "measurement measurementname parameter parametername testitem testname characteristic item test name "
            + "测试项 测试项目 merkmal"),
        (Role.Value, "value measuredvalue measurementvalue measured reading actual testvalue 测量值 测试值 messwert wert"),
        (Role.Unit, "unit units measureunit measurementunit uom 单位 einheit"),
        (Role.Min, "min minimum lowerlimit lowlimit lolimit minlimit limitlow limitmin lowerspec lsl ll lower low 下限 untergrenze"),
        (Role.Max, "max maximum upperlimit highlimit hilimit maxlimit limithigh limitmax upperspec usl ul upper high 上限 obergrenze"),
        (Role.StepVerdict, "stepverdict stepresult stepstatus"),
        (Role.MeasurementVerdict, $"measurementverdict measurementresult measurementstatus {Vague}"),
        (Role.ValueType, "valuetype"),
        (Role.Limit, "limit"),
    ];

    public static FrozenDictionary<Role, string[]> Of { get; } = Table.ToFrozenDictionary(each => each.Role, each => each.Keys.Split(' '));

    public static FrozenSet<string> Known { get; } = [.. Of.Values.SelectMany(keys => keys)];

    /// <summary>Headings that could be of the run's verdict or of one measurement's.</summary>
    public static FrozenSet<string> VagueVerdicts { get; } = [.. Vague.Split(' ')];

    /// <summary>Without its unit, and without a closing UTC.</summary>
    public static string Key(string heading) =>
        Words.Key(Split(heading).Name) is var key && key is [_, .., 'u', 't', 'c'] ? key[..^3] : key;

    /// <summary>Takes the unit off <c>R17 [kOhm]</c> and <c>Voltage (V)</c>, but leaves <c>Output (CH1)</c> whole.</summary>
    public static (string Name, string? Unit) Split(string heading) =>
        heading.Length < 1000 && Bracketed().Match(heading) is { Success: true } match && match.Index > 0
            ? (heading[..match.Index].Trim(), match.Groups["unit"].Value.Trim() is { Length: > 0 } unit ? unit : null)
            : (heading.Trim(), null);

    [GeneratedRegex(
        @"(\[(?<unit>(?![0-9]+\])[^\[\]]*)\]|[(（]"
        + @"(?<unit>[pnuµμmckKMG]?(V|A|W|[Oo]hms?|Ω|Hz|s|S|m|g|F|H|K|N|Pa|bar|lm|lx|cd/m[2²]|dBm?|°[CF]?|C|%)"
        + @"|ppm|rpm|min|sec|lux|nits?)[)）])\s*$")]
    private static partial Regex Bracketed();
}
