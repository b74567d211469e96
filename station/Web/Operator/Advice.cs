using Station.Domain;
using Station.Executive;

namespace Station.Web;

/// <summary>What the operator is told to do. Causes come from the station in English; these words are in both languages.</summary>
internal static class Advice
{
    public static Phrase Word(TileState state) => state switch
    {
        TileState.Pass => new("PASS", "合格"),
        TileState.Fail => new("FAIL", "不合格"),
        TileState.Fault => new("STATION FAULT", "工位故障"),
        TileState.Stopped => new("STOPPED", "已停止"),
        TileState.Refused => new("NOT TESTED", "未测试"),
        TileState.Locked => new("LOCKED", "已锁定"),
        _ => new("READY", "就绪"),
    };

    public static Phrase For(RunRecord run) => (run.Verdict, run.Reference) switch
    {
        (Verdict.Pass, true) => new("Reference unit: put it back. Do not ship it.", "这是标准样机：请放回原处，不得出货。"),
        (Verdict.Fail, true) => new("The reference unit is out of bounds. Call an engineer.", "标准样机超出范围。请联系工程师。"),
        (Verdict.Pass, _) => new("Take the unit out and send it on.", "请取出产品并送往下一工序。"),
        (Verdict.Fail, _) => new("Put the unit aside for repair.", "请将产品放入待修区。"),
        (Verdict.Aborted, _) => new("The unit is not tested. Scan it to start again.", "产品未完成测试。请重新扫描。"),
        _ => new("The unit is not tested. Call an engineer.", "产品未完成测试。请联系工程师。"),
    };

    public static Phrase For(Refusal refusal) => refusal is { Cause: BadInputException { Message: var cause }, Request: null }
        ? ForScan(cause)
        : new("This socket cannot take the unit now.", "该测试座目前无法测试此产品。");

    public static Phrase For(LineRule rule) => rule switch
    {
        LineRule.RetestLimit => new("Tested too often. Send the unit to repair.", "重测次数已达上限。请送修。"),
        LineRule.Route => new("An earlier operation has not passed. Send the unit back.", "前道工序未合格。请退回产品。"),
        LineRule.FailuresInARow => new("Too many failures in a row. Call an engineer.", "连续不合格次数过多。请联系工程师。"),
        LineRule.Service => new("The contacts are due for service.", "触点已到保养期。"),
        LineRule.ReferenceUnit => new("Test the reference unit first.", "请先测试标准样机。"),
        LineRule.InstrumentCalibration => new("An instrument needs calibration. Call an engineer.", "仪器需要校准。请联系工程师。"),
        LineRule.ServerAway => new("The factory's server is away. Call an engineer.", "工厂服务器不可用。请联系工程师。"),
        _ => new("A file has changed. Call an engineer.", "文件已更改。请联系工程师。"),
    };

    /// <summary>Each kind of damage that <see cref="ScanDamage"/> names is known by its own words.</summary>
    private static Phrase ForScan(string cause) => cause switch
    {
        _ when Has(cause, "(IME)") => new("Switch the input method off, and scan again.", "请关闭输入法或切换到英文，然后重新扫描。"),
        _ when Has(cause, "Caps Lock") => new("Switch Caps Lock off, and scan again.", "请关闭大写锁定，然后重新扫描。"),
        _ when Has(cause, "keyboard layout") => new("The keyboard layout is wrong. Call an engineer.", "键盘布局不正确。请联系工程师。"),
        _ when Has(cause, "separators") => new("The scanner drops separators. Call an engineer.", "扫描枪丢失了分隔符。请联系工程师。"),
        _ when Has(cause, "doubled") => new("The scanner doubles characters. Call an engineer.", "扫描枪重复发送字符。请联系工程师。"),
        _ when Has(cause, "double scan") => new("Two scans ran together. Scan once.", "两次扫描连在了一起。请只扫描一次。"),
        _ when Has(cause, "is being tested") => new("The unit is of another lot. Set it aside.", "该产品属于其他批次。请单独放置。"),
        _ when Has(cause, "needs a lot") => new("Set the lot, and scan again.", "请先设置批次，然后重新扫描。"),
        _ => new("Scan the unit's serial label again.", "请重新扫描产品的序列号标签。"),
    };

    private static bool Has(string cause, string words) => cause.Contains(words, StringComparison.Ordinal);
}
