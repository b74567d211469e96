using System.Security.Claims;
using Station.Db;
using Station.Domain;
using Station.Executive;

namespace Station.Web;

internal enum ErrandKind
{
    Override,
    Repair,
    Unlock,
    Service,
}

/// <summary>Something on a tile that needs an engineer's word.</summary>
internal sealed record Errand(ErrandKind Kind, Tile Tile);

/// <summary>One open operator's page: who sits at it, and the form that they have open. Every action but Stop goes through here.</summary>
internal sealed class Seat(Board board, Scanner scanner, Visitors visitors, Door door)
{
    public ClaimsPrincipal Principal { get; set; } = new();

    /// <summary>Null once the session has ended.</summary>
    public Person? Person { get; set; }

    public Errand? Errand { get; private set; }

    public bool IsSettingLot { get; private set; }

    public void Open(Errand? errand = null, bool lot = false)
    {
        (Errand, IsSettingLot) = (errand, lot);
        board.Tiles.Wake();
    }

    /// <summary>The person as they are now. While the store cannot be read, the last answer stands, and so do verdicts and Stop.</summary>
    public async Task<Person?> CheckAsync()
    {
        try
        {
            return Person = await visitors.NowAsync(Principal);
        }
        catch (StationFaultException)
        {
            return Person;
        }
    }

    /// <summary>While the store cannot be read nothing is a badge, so a scan goes on to its tile, which shows the fault.</summary>
    public async Task<bool> IsBadgeAsync(string scan)
    {
        try
        {
            return await door.WearerAsync(scan) is not null;
        }
        catch (StationFaultException)
        {
            return false;
        }
    }

    /// <summary>Does it only if the person, as they are now, may. A button that is hidden or disabled is no guard.</summary>
    /// <remarks>It works away from the page, whose beat must go on even while the store is slow.</remarks>
    public Task DoAsync(string permission, Func<Person, Task> action) => Task.Run(async () =>
    {
        try
        {
            if (await CheckAsync() is { } person && person.Can(permission))
            {
                await action(person);
            }
            else
            {
                scanner.Tell(new(new("Nothing was done: that user may not test units.", "未执行任何操作：该用户无权测试产品。")));
            }
        }
        catch (Exception exception) when (exception is StationFaultException or BadInputException or SocketBusyException)
        {
            scanner.Tell(new(new("Nothing was done.", "未执行任何操作。"), exception.Message));
        }
    });

    public Task DoAsync(string permission, Action action) => DoAsync(permission, _ =>
    {
        action();
        return Task.CompletedTask;
    });

    /// <summary>While the lot is being set here, whatever is none of the station's own barcodes is the lot.</summary>
    public Task TakeAsync(string text, bool typed) => DoAsync(May.Test, async person =>
    {
        var isLot = IsSettingLot && Barcode.Read(text) is null;
        Open(Errand);
        await (isLot ? scanner.SetLotAsync(text) : scanner.TakeAsync(text, typed, person.Name));
    });

    /// <summary>Does the errand on the word of the engineer who is signed in, or of one who gives a password for this once.</summary>
    /// <returns>Why it was not done, or null if it was.</returns>
    public async Task<Notice?> RunAsync(Errand errand, string name, string password, string reason)
    {
        try
        {
            var engineer = await CheckAsync();
            if (engineer.Can(May.Test) && !engineer.Can(May.Override))
            {
                var user = await door.CheckPasswordAsync(name, password, Visitors.AddressOf(Principal));
                engineer = new(user.Name, user.Role);
            }

            if (!engineer.Can(May.Override))
            {
                return new(new("Only an engineer may do this.", "只有工程师可以执行此操作。"));
            }

            if (string.IsNullOrWhiteSpace(reason))
            {
                return new(new("Give a reason.", "请填写原因。"));
            }

            await CarryOutAsync(errand, new(engineer!.Name, reason.Trim()));
        }
        catch (DeniedException denied)
        {
            return new(DeniedException.Explain(denied.Denial));
        }
        catch (Exception exception)
            when (exception is StationFaultException or BadInputException or SocketBusyException or RuleRefusedException)
        {
            return new(new("That did not work.", "操作未成功。"), exception.Message);
        }

        // The tile has already changed, so another errand may have been opened from it.
        if (ReferenceEquals(Errand, errand))
        {
            Open();
        }

        return null;
    }

    private async Task CarryOutAsync(Errand errand, Override by)
    {
        var (socket, refusal) = (errand.Tile.Socket, errand.Tile.Refusal);
        await (errand.Kind switch
        {
            ErrandKind.Override => board.OverrideAsync(socket, refusal!, by),
            ErrandKind.Repair => board.Line.AddRepairAsync(errand.Tile.Serial!, by.Engineer, by.Reason),
            ErrandKind.Unlock => board.Line.UnlockAsync(socket, by),
            _ => board.Line.RecordServiceAsync(socket, by),
        });

        // The refusal no longer holds, but only a scan starts the unit.
        board.Tiles.Update(socket, tile => refusal is not null && ReferenceEquals(tile.Refusal, refusal) ? tile.Cleared() : tile);
        await board.Figures.RefreshAsync();
    }
}
