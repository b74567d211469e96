using System.Text.Json;
using Station.Domain;
using Station.Executive;

namespace Station.Sequences;

/// <summary>Runs a program and records the JSON object that it prints: <c>{"ripple": 0.012}</c>.</summary>
internal sealed class RunProgram(Settings with) : IStep
{
    public static readonly StepType Type = new("command", source => new RunProgram(source.With));

    private readonly ExternalProgram? program = with.Required("program").As(name => new ExternalProgram(name, with.File.Folder));
    private readonly string[] arguments = [.. with.Optional("args")?.List().Select(argument => argument.Text(mayBeBlank: true)) ?? []];

    public IReadOnlyList<Quantity> Measures { get; } = with.Optional("measures") switch
    {
        null => [],
        { IsMap: true } named => [.. named.Map().All().Select(each => new Quantity(each.Key, UnitOf(each), ValueKind.Any))],
        var listed => [.. listed.List().Select(each => new Quantity(each.Text(), Kind: ValueKind.Any))],
    };

    public async Task RunAsync(StepContext step)
    {
        // The label goes by environment, where no character in it can become an option or a command.
        var label = new Dictionary<string, string?> { ["STATION_SERIAL"] = step.Serial, ["STATION_LOT"] = step.Lot ?? "" };
        var output = await step.Clock.WaitOutsideAsync(() => program!.RunAsync(arguments, label, step.Cancellation));
        if (Measures.Count > 0)
        {
            var printed = Parse(output);
            foreach (var quantity in Measures)
            {
                step.Measure(quantity, printed.GetValueOrDefault(quantity.Name));
            }
        }
    }

    private static string? UnitOf(Setting measure) =>
        measure.IsEmpty ? null : measure.IsMap ? measure.Map().Optional("unit")?.Text() : measure.Text();

    private Dictionary<string, Value> Parse(byte[] output)
    {
        const string Cure = "It must print one JSON object, such as {\"ripple\": 0.012}, and send anything else to standard error.";
        try
        {
            return PrintedValues.Read(output, Measures.Select(quantity => quantity.Name).ToHashSet());
        }
        catch (JsonException exception)
        {
            throw new StationFaultException($"{program} did not print valid JSON: {exception.Message} {Cure}", exception);
        }
    }
}
