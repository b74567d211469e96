using Station.Hosting;

namespace Station.Tests.Support;

/// <summary>What <c>station init</c> writes, in a temporary folder, to be edited as a test engineer would.</summary>
internal sealed class ProductFolder : IDisposable
{
    /// <summary>The top of a DLPC3437 sequence, to which a test adds its own steps.</summary>
    public const string Powered =
        """
        product: LE-3310
        version: 1
        device: dlpc3437
        led: { pmic: dlpa3000, sense_ohms: 0.025, max_codes: [800, 900, 900] }
        setup:
          - do: power.on
            with: { volts: 19, amps: 3 }
            limits: { idle_current: { min: 0.1, max: 0.9 } }
        steps:

        """;

    public ProductFolder(string device = "dlpc3437") => Example.Write(Family.Named(device), Folder.Path);

    public TempFolder Folder { get; } = new();

    public string Sequence => Folder["sequence.yaml"];

    public string Data => Folder["data"];

    public string this[string name] => Folder[name];

    public ProductFolder Replace(string text, string with, string file = "sequence.yaml")
    {
        var before = File.ReadAllText(Folder[file]);
        Assert.Contains(text, before, StringComparison.Ordinal);
        Folder.Write(file, before.Replace(text, with, StringComparison.Ordinal));
        return this;
    }

    public ProductFolder WithSequence(string yaml)
    {
        Folder.Write("sequence.yaml", yaml);
        return this;
    }

    public void Dispose() => Folder.Dispose();
}
