using Station.Domain;
using Station.Links;

namespace Station.Devices;

/// <summary>Several heads of one CL-200A, which measure the same moment. <see cref="Cl200a.SetUpAsync"/> must have run first.</summary>
/// <param name="numbers">The heads, in the order that their readings are wanted.</param>
internal sealed class Cl200aHeads(
    IStreamLink link, Clock clock, Cl200aSettings settings, IReadOnlyList<int> numbers, string description, Cl200aArming? arming = null)
{
    private readonly Cl200a[] heads =
    [
        .. numbers.Select(number =>
            new Cl200a(link, clock, settings with { Head = number }, $"head {number} of {description}") { Arming = arming ?? new() }),
    ];

    public int Count => heads.Length;

    /// <summary>Only the first few heads.</summary>
    public Cl200aHeads Take(int count) => new(link, clock, settings, [.. numbers.Take(count)], description, arming);

    /// <summary>A head that was not set up ignores triggers, and goes on giving its last reading.</summary>
    public async Task SetUpAsync(CancellationToken cancellation)
    {
        foreach (var head in heads)
        {
            await head.SetUpHeadAsync(cancellation);
        }
    }

    /// <summary>If any head changes range, all of them measure again.</summary>
    public async Task<IReadOnlyList<LightReading>> MeasureAsync(CancellationToken cancellation)
    {
        List<LightReading?> readings = [];
        for (var repeat = 0; repeat <= settings.RangeRepeats; repeat++)
        {
            readings = [.. await heads[0].SampleAsync(heads, cancellation)];
            if (!readings.Contains(null))
            {
                return [.. readings.OfType<LightReading>()];
            }
        }

        throw InstrumentFault.Of(
            $"head {numbers[readings.IndexOf(null)]} of {description}",
            $"had not settled on a range after {settings.RangeRepeats + 1} readings. Check that the light is steady.");
    }
}
