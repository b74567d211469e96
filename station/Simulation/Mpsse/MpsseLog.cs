namespace Station.Simulation;

/// <summary>What the parts of one simulated adapter share: bus time, traffic, faults, and what would fail on a bench.</summary>
internal sealed class MpsseLog
{
    public const int TicksPerMicrosecond = 60;
    public const int TransferSign = -1;
    public const int ByteSign = -2;

    private readonly List<(AdapterFault Fault, int Sign, long Due)> planned = [];
    private readonly Dictionary<int, long> seen = [];
    private readonly List<string> violations = [];

    /// <summary>In ticks of the chip's 60 MHz clock. It is counted, never waited for.</summary>
    public long Now { get; set; }

    public AdapterFault Faults { get; set; }

    /// <summary>Set while a reset or a fault moves the lines, which is not the host's doing.</summary>
    public bool IsExcusing { get; set; }

    public IReadOnlyList<string> Violations => violations;

    public static long Ticks(TimeSpan time) => (long)(time.TotalMicroseconds * TicksPerMicrosecond);

    public bool Has(AdapterFault any) => (Faults & any) != 0;

    /// <summary>Uses up a fault that happens once.</summary>
    public bool Take(AdapterFault fault)
    {
        var due = Has(fault);
        Faults &= ~fault;
        return due;
    }

    public void Plan(AdapterFault fault, Moment moment) => planned.Add((fault, moment.Sign, Count(moment.Sign) + moment.Count));

    public void Restore()
    {
        planned.Clear();
        Faults = AdapterFault.None;
    }

    public long Count(int sign) => seen.GetValueOrDefault(sign);

    public void Note(int sign)
    {
        var count = seen[sign] = Count(sign) + 1;
        foreach (var plan in planned)
        {
            Faults |= plan.Sign == sign && plan.Due == count ? plan.Fault : AdapterFault.None;
        }
    }

    public void Violate(string rule)
    {
        if (!IsExcusing && !violations.Contains(rule))
        {
            violations.Add(rule);
        }
    }
}
