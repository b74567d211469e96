using System.Diagnostics;
using System.Threading.Channels;
using Station.Domain;
using Station.Executive;

namespace Station.Cli;

/// <summary>Shows a socket's events as they come, and puts its prompts to the operator.</summary>
internal sealed class LiveView(Screen screen, InputLines input)
{
    private const int BarWidth = 20;

    private readonly Channel<SocketEvent> events = Channel.CreateUnbounded<SocketEvent>();
    private string step = "";
    private (string Activity, int? Notch) shown;

    public void Publish(SocketEvent news) => events.Writer.TryWrite(news);

    /// <summary>Shows events until the work is over. The work is always seen to its end, even if the terminal has gone.</summary>
    public async Task<T> WatchAsync<T>(Task<T> work)
    {
        var over = new Announced("");
        _ = work.ContinueWith(_ => Publish(over), TaskScheduler.Default);
        for (SocketEvent next; !ReferenceEquals(next = await events.Reader.ReadAsync(), over);)
        {
            try
            {
                await ShowAsync(next);
            }
            catch (Exception exception)
            {
                (next as OperatorAsked)?.Answer.TrySetException(exception);
            }
        }

        return await work;
    }

    /// <summary>Shows what was published while no work was being watched.</summary>
    public Task CatchUpAsync() => WatchAsync(Task.FromResult(true));

    private async Task ShowAsync(SocketEvent news)
    {
        switch (news)
        {
            case RunStarted started:
                screen.Heading(started.Run);
                break;
            case StepStarted started:
                (step, shown) = (started.Name, default);
                screen.Status($"  ...      {step}");
                break;
            case StepProgressed progress:
                Show(progress);
                break;
            case StepFinished finished:
                screen.Step(finished.Step);
                break;
            case OperatorAsked asked:
                await AskAsync(asked);
                break;
            case Announced announced:
                screen.Warn(announced.Message);
                break;
            case RunEnded ended:
                screen.Conclusion(ended.Run);
                break;
        }
    }

    /// <summary>A terminal is redrawn at each per cent. A log gets a line at each half.</summary>
    private void Show(StepProgressed progress)
    {
        var (activity, fraction) = progress;
        var now = (activity, (int?)(fraction * (screen.IsLive ? 100 : 2)));
        if (now == shown)
        {
            return;
        }

        shown = now;
        var percent = fraction is null ? "" : $" {(int)(fraction * 100)} %";
        if (screen.IsLive)
        {
            var bar = fraction is null ? "" : " " + new string('█', (int)(fraction * BarWidth)).PadRight(BarWidth, '░');
            screen.Status($"  ...      {step}: {activity}{bar}{percent}");
        }
        else
        {
            screen.Line($"  ...      {step}: {activity}{percent}");
        }
    }

    private async Task AskAsync(OperatorAsked asked)
    {
        var (prompt, answer) = asked;
        var since = Stopwatch.GetTimestamp();
        if (prompt.Complaint is { } complaint)
        {
            screen.Line("  ", Screen.Warning(complaint));
        }

        screen.Line("  ", Screen.Bold(prompt.Text), $" ({prompt.Hint})", prompt.Picture is null ? "" : $" See {prompt.Picture}");

        using var withdrawn = new CancellationTokenSource();
        var reading = ReadAnswerAsync(prompt, since, withdrawn.Token);
        await Task.WhenAny(reading, answer.Task);
        await withdrawn.CancelAsync();
        answer.TrySetResult(await reading);
    }

    private async Task<Value> ReadAnswerAsync(Prompt prompt, long since, CancellationToken cancellation)
    {
        while (await input.NextAsync(cancellation) is { } line)
        {
            // What was typed before the question was asked does not answer it.
            if (InputLines.IsTerminal && line.Arrived < since)
            {
                continue;
            }

            if (prompt.Read(line.Text) is { } value)
            {
                return value;
            }

            var complaint = $"'{line.Text}' is not an answer here ({prompt.Hint}).";
            screen.Line("  ", InputLines.IsTerminal ? Screen.Warning(complaint) : throw new StationFaultException(complaint));
        }

        throw new StationFaultException("Standard input has ended, so nobody can answer the prompt.");
    }
}
