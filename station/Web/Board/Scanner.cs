using Station.Domain;
using Station.Executive;

namespace Station.Web;

/// <summary>Something that was scanned or pressed and had no effect.</summary>
/// <param name="Detail">The cause, in English.</param>
internal sealed record Notice(Phrase Text, string? Detail = null);

/// <summary>Decides what a scan means: a socket, an answer or a unit. The station has one, whichever screen a scan came through.</summary>
internal sealed class Scanner(Board board, TimeProvider clock)
{
    /// <summary>A trigger that is held sends its label again within this time.</summary>
    private static readonly TimeSpan Echo = TimeSpan.FromSeconds(2);

    private readonly Lock gate = new();
    private string? chosen;
    private (string Text, long Time)? last;

    /// <summary>Held until the next scan.</summary>
    public Notice? Notice { get; private set; }

    /// <summary>Counts the notices, for their sound.</summary>
    public long Turn { get; private set; }

    /// <summary>
    /// The socket that the next scan is for. Among several it is never guessed for a unit, since a wrong guess would give one
    /// unit's verdict to another's serial. Unless one was chosen, it is the only one that waits for an answer.
    /// </summary>
    public Tile? Target => (board.All, chosen) switch
    {
        ([var only], _) => only,
        (_, { } socket) => board.Tiles[socket],
        (var all, _) => all.Where(tile => tile.State == TileState.Asking).ToList() is [var asking] ? asking : null,
    };

    /// <summary>It does not wait for a run to begin, which can take minutes on a locked socket, while other scans are behind.</summary>
    /// <param name="typed">Whether a person typed it, which may answer any kind of prompt.</param>
    public Task TakeAsync(string scan, bool typed, string tester)
    {
        var code = Barcode.Read(scan, typed);
        lock (gate)
        {
            switch (code?.Kind)
            {
                case null when !Scan.IsBlank(scan):
                    Take(scan.Trim(), answer: typed ? scan : null, tester, mayEcho: !typed);
                    break;
                case BarcodeKind.Answer:
                    Take($"{code}", code.Value, tester: null, mayEcho: !typed);
                    break;
                case BarcodeKind.Stop:
                    Stop(SocketNamed(code.Value));
                    break;
                case BarcodeKind.Socket:
                    Choose(code);
                    break;
            }
        }

        return code is { Kind: BarcodeKind.Lot } ? SetLotAsync(code.Value) : Task.CompletedTask;
    }

    public void Choose(string socket)
    {
        chosen = socket;
        board.Tiles.Update(socket, tile => tile.Work is null ? tile.Cleared() : tile);
        Tell(null);
    }

    /// <summary>Scans were made while a screen had no contact. They start nothing, but end the verdicts that they would have.</summary>
    public void Miss(IEnumerable<string> scans)
    {
        var named = scans.Select(scan => Barcode.Read(scan) is { Kind: BarcodeKind.Socket } code ? SocketNamed(code.Value) : null);
        named.Prepend(Target?.Socket).OfType<string>().ToList().ForEach(Choose);
        chosen = null;
        Warn("A scan was missed while there was no contact. Scan again.", "连接中断期间的扫描未被接收。请重新扫描。");
    }

    /// <summary>Answers that very question, and no later one.</summary>
    public void Answer(string socket, Question question, Value? answer)
    {
        if (answer is not { } value)
        {
            Tell(new(new($"That does not answer socket {socket}'s question.", $"这不是测试座 {socket} 的有效回答。"), question.Prompt.Hint));
            return;
        }

        question.Asked.Answer.TrySetResult(value);
        chosen = chosen == socket ? null : chosen;
        Tell(null);
    }

    public async Task SetLotAsync(string text)
    {
        try
        {
            await board.Figures.SetLotAsync(text);
            Tell(null);
        }
        catch (Exception exception) when (exception is BadInputException or StationFaultException)
        {
            Tell(new(new("The lot was not changed.", "批次未更改。"), exception.Message));
        }
    }

    public void Tell(Notice? notice)
    {
        (Notice, Turn) = (notice, notice is null ? Turn : Turn + 1);
        board.Tiles.Wake();
    }

    /// <param name="answer">What it says if a question is waiting. Null for a label, which answers only a request for one.</param>
    /// <param name="tester">Null for what can only be an answer.</param>
    private void Take(string scan, string? answer, string? tester, bool mayEcho)
    {
        // Each echo starts the time again, so a trigger that is held never gets through to the next question.
        if (mayEcho && last is var (text, time) && text == scan && clock.GetElapsedTime(time) < Echo)
        {
            last = (scan, clock.GetTimestamp());
            Warn("That was scanned twice. It counts once.", "重复扫描，只计一次。");
            return;
        }

        switch (Target)
        {
            case { State: TileState.Asking, Question: { Prompt.Kind: var kind } question } tile
                when kind == PromptKind.Scan ? tester is not null : answer is not null:
                last = (scan, clock.GetTimestamp());
                Answer(tile.Socket, question, question.Prompt.Read(answer ?? scan));
                break;
            case { State: TileState.Asking, Socket: var socket }:
                Warn($"Socket {socket} is waiting for an answer. That scan was not used.", $"测试座 {socket} 正在等待回答，本次扫描未被采用。");
                break;
            case null when tester is not null || board.All.Any(tile => tile.State == TileState.Asking):
                Warn("That scan was not used. Scan the socket's barcode first.", "本次扫描未被采用。请先扫描测试座条码。");
                break;
            case { } tile when tester is not null:
                Start(tile.Socket, scan, tester);
                break;
            default:
                Warn("No question is waiting for that answer.", "当前没有等待该回答的问题。");
                break;
        }
    }

    private void Start(string socket, string scan, string tester)
    {
        try
        {
            chosen = null;
            var starting = board.StartAsync(socket, scan, tester);
            last = (scan, clock.GetTimestamp());
            Tell(null);
            _ = ForgetIfRefusedAsync(starting, scan);
        }
        catch (SocketBusyException)
        {
            Warn($"Socket {socket} is still testing. That scan was not used.", $"测试座 {socket} 仍在测试，本次扫描未被采用。");
        }
        catch (StationFaultException)
        {
            Warn("Not tested. The station is shutting down.", "未测试。工位正在关闭。");
        }
    }

    /// <summary>The tile says why, and the same label may be tried again at once.</summary>
    private async Task ForgetIfRefusedAsync(Task starting, string scan)
    {
        await starting.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        lock (gate)
        {
            last = starting.IsFaulted && last?.Text == scan ? null : last;
        }
    }

    /// <summary>Stopping is safe, so a barcode that names no socket of this station stops them all.</summary>
    private void Stop(string? socket)
    {
        board.Line.Sockets.Where(each => socket is null || each == socket).ToList().ForEach(board.Stop);
        Tell(null);
    }

    private void Choose(Barcode code)
    {
        (chosen, last) = (SocketNamed(code.Value), null);
        if (chosen is { } socket)
        {
            Choose(socket);
        }
        else
        {
            Warn($"This station has no socket {Printable.Quote(code.Value)}.", $"本工位没有测试座 {Printable.Quote(code.Value)}。");
        }
    }

    private string? SocketNamed(string name) => board.Line.Sockets.FirstOrDefault(socket => socket == name)
        ?? board.Line.Sockets.FirstOrDefault(socket => socket.Equals(name, StringComparison.OrdinalIgnoreCase));

    private void Warn(string english, string chinese) => Tell(new(new(english, chinese)));
}
