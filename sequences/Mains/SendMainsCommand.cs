using Station.Devices;
using Station.Executive;

namespace Station.Sequences;

/// <summary>
/// Sends any command that a mains unit declares. Every field of a reply is a measurement, under the field's own name.
/// </summary>
internal sealed class SendMainsCommand : IStep
{
    public static readonly StepType Type = new("device.command", source => new SendMainsCommand(source), typeof(IMainsDevice));

    // Null only in a sequence that was refused.
    private readonly CommandCall? call;
    private readonly bool switchesOff;

    private SendMainsCommand(StepSource source)
    {
        var product = MainsProduct.Of(source);
        call = StatedCommand.Read(source.With, product.Commands, product.Parse);
        switchesOff = call is not null && product.SwitchesOff(call);
        if (call is { IsRead: false } && !switchesOff && source.Sequence.Latest<BalanceWhite>() is { } white)
        {
            source.Sequence.Warn(
                source.With.Line, $"'{call.Command.Name}' is written after '{white.Name}'. Check that it keeps the white.");
        }

        Timeout = MainsProduct.Margin + (call is null ? TimeSpan.Zero : product.PauseAfter(call.Command));
    }

    // A number may come as text, such as a temperature that reads sensor-fault. A limit on it then fails.
    public IReadOnlyList<Quantity> Measures => [.. StatedCommand.Measures(call).Select(each => each with { Kind = ValueKind.Any })];

    public TimeSpan Timeout { get; }

    /// <returns>The reply to a read, or else what was written.</returns>
    public static async Task<FieldValues> SendAsync(IMainsDevice unit, CommandCall call, CancellationToken cancellation)
    {
        if (call.IsRead)
        {
            return await unit.ReadAsync(call.Command, call.Values, cancellation);
        }

        await unit.WriteAsync(call.Command, call.Values, cancellation);
        return call.Values;
    }

    public async Task RunAsync(StepContext step)
    {
        var unit = step.Use<IMainsDevice>();
        if (switchesOff)
        {
            await step.Use<MainsPower>().RequireStayedOnAsync(unit, step.Cancellation);
        }

        var fields = await SendAsync(unit, call!, step.Cancellation);
        foreach (var quantity in Measures)
        {
            step.Measure(quantity, fields.GetValueOrDefault(quantity.Name));
        }
    }
}
