using System.Reflection;
using Station.Cli;
using Station.Domain;
using Station.Sequences;

namespace Station.Extending;

/// <summary>The whole <c>station</c> command line, with the steps and devices that a team adds to it.</summary>
public sealed class StationProgram
{
    private static readonly TimeSpan UsualSwitch = TimeSpan.FromSeconds(60);

    internal Catalogue Known { get; private set; } = Catalogue.Standard;

    /// <param name="name">What a sequence writes after <c>do</c>.</param>
    /// <param name="create">Makes the step from its settings. It runs when the sequence loads, and must touch no hardware.</param>
    /// <param name="uses">What the step gives to <see cref="StepContext.Use{T}"/>. A device that is not each of these is refused.</param>
    /// <exception cref="ArgumentException">The name is taken, or is not a plain lower-case word.</exception>
    public StationProgram AddStep(string name, Func<StepSettings, CustomStep> create, params Type[] uses)
    {
        Known = Known.With(AdaptedStep.TypeOf(name, create, [.. uses]));
        return this;
    }

    /// <param name="name">What a sequence writes after <c>device</c>.</param>
    /// <param name="driver">Makes the driver, over a link that lasts for one attempt at a step.</param>
    /// <param name="simulator">Makes a simulated unit that has these of the defects. Without it, <c>--simulate</c> is refused.</param>
    /// <param name="defects">The names that <c>--fault</c> takes and that <c>check --faults</c> tries.</param>
    /// <param name="longestSwitch">How long switching on or off may take, with warming up or cooling down. A minute by default.</param>
    /// <exception cref="ArgumentException">The name is taken, or is not a plain lower-case word.</exception>
    public StationProgram AddDevice<TDriver>(
        string name, Func<UnitLink, TDriver> driver, Func<IReadOnlySet<string>, CustomSimulator>? simulator = null,
        IEnumerable<string>? defects = null, TimeSpan? longestSwitch = null) where TDriver : CustomDevice
    {
        var product = new CustomProduct(name, typeof(TDriver), Bounds.Checked(longestSwitch ?? UsualSwitch), ColourCorrection.None);
        Known = Known.With(new CustomFamily(product, driver, simulator, defects ?? []));
        return this;
    }

    /// <summary>Runs one command. It takes over the process's console, culture and signals, so call it once, from <c>Main</c>.</summary>
    /// <returns>The exit code.</returns>
    public Task<int> RunAsync(string[] args)
    {
        Catalogue.InUse = Known;
        if (Known != Catalogue.Standard && Assembly.GetEntryAssembly() is { } program)
        {
            Software.RunsIn(program);
        }

        return CommandLine.RunAsync(args);
    }
}
