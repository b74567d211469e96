using Station.Devices;
using Station.Domain;
using Station.Links;

namespace Station.Hosting;

/// <summary>A kind of device, as <c>device</c>, <c>decode</c> and <c>simulate</c> know it.</summary>
internal abstract class Tool
{
    protected static readonly ToolOption Force = new("--force", null, "Send a command that can damage the unit.");

    public static IReadOnlyList<Tool> All { get; } =
        [.. Dlpc34xxTool.Kinds, new Cxn0102Tool(), new OrionTool(), new BarcoTool(), new Cl200aTool(), new ScpiTool()];

    public abstract string Name { get; }

    public abstract string Summary { get; }

    /// <summary>Whether it is what a sequence tests, and so stands on the link <c>unit</c> in a trace.</summary>
    public virtual bool IsUnit => false;

    /// <summary>Whether it is reached by a stream of bytes, so that <see cref="Simulate"/> can give one.</summary>
    public virtual bool IsSerial => true;

    /// <summary>The options of <c>device</c> that only this kind has.</summary>
    public abstract IReadOnlyList<ToolOption> Options { get; }

    /// <summary>The options of <c>simulate</c> that only this kind has.</summary>
    public virtual IReadOnlyList<ToolOption> SimulatorOptions => [];

    public abstract IReadOnlyList<ToolCommand> Commands { get; }

    public static Tool Named(string name) => All.FirstOrDefault(tool => tool.Name == name)
        ?? throw new BadInputException($"Unknown device '{name}'. {Spelling.Suggest(name, All.Select(tool => tool.Name))}");

    public ToolCommand Command(string name) => Commands.FirstOrDefault(command => command.Name == name)
        ?? throw new BadInputException(
            $"The {Name} has no command '{name}'. {Spelling.Suggest(name, Commands.Select(command => command.Name))} "
            + $"`station device {Name} --help` lists them.");

    public abstract Decoder CreateDecoder();

    /// <summary>The device on its own, at the far end of a serial line.</summary>
    public virtual IStreamLink Simulate(Clock clock, ToolSettings settings) => throw new BadInputException(
        $"The {Name} has no serial line to put on a port. Use `station device {Name} --simulate` or `station run --simulate`.");

    /// <summary>An instrument's traces may hold a unit too, which is taken to be of the first kind.</summary>
    public virtual TraceDecoder CreateTraceDecoder() => new((IsUnit ? this : All.First(tool => tool.IsUnit)).CreateDecoder());

    /// <summary>A command that a driver declares, as one that can be typed.</summary>
    /// <param name="needs">An option without which it is refused. A dangerous one needs <see cref="Force"/> instead.</param>
    protected static ToolCommand Listed(DeviceCommand command, Func<ToolSession, Task<Explanation>> send, ToolOption? needs = null) => new(
        command.Name,
        (command.Danger is null ? needs : Force) is { } option ? $"{command.Summary} Needs {option.Name}." : command.Summary,
        command.Help().Skip(1),
        send);

    protected static void RequireForce(CommandCall call, ToolSettings settings)
    {
        if (call.Danger is { } danger && !settings.Has(Force))
        {
            throw new BadInputException($"{call.Command.Name} can damage the unit: {danger} Add {Force.Name} to send it all the same.");
        }
    }
}

/// <param name="Help">What its values and its reply are, a line each.</param>
/// <param name="RunAsync">Checks all that it was given before it asks the session for a link.</param>
internal sealed record ToolCommand(string Name, string Summary, IEnumerable<string> Help, Func<ToolSession, Task<Explanation>> RunAsync);
