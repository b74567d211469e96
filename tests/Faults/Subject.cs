using Station.Hosting;
using Station.Sequences;
using Station.Simulation;

namespace Station.Tests.Faults;

/// <summary>A sequence that the campaign is run on: each family's example, and the DLPC3437's again with its flash on SPI.</summary>
internal sealed record Subject(string Name, Family Family, SequenceFile File)
{
    private const string OverSpi = "dlpc3437-spi";

    public static IReadOnlyList<string> Names { get; } = [.. Family.All.Select(family => family.Name), OverSpi];

    public IReadOnlyList<Fault> Defects => [.. Family.DefectsFor(File)];

    public static Subject Named(string name)
    {
        var family = Family.Named(name.Split('-')[0]);
        using var product = new ProductFolder(family.Name);
        if (name == OverSpi)
        {
            product.Replace("      image: engine.img\n", "      image: engine.img\n      via: spi\n      jedec_id: EF 40 16\n");
        }

        return new(name, family, Setup.LoadSequence(product.Sequence));
    }
}
