using Microsoft.AspNetCore.Components;

namespace Station.Web;

/// <summary>A part of the operator's screen. It is public only because Razor makes every component so.</summary>
public abstract class ScreenPart : ComponentBase
{
    /// <summary>Changes with each beat of the screen, which draws the part again.</summary>
    [Parameter]
    public long Beat { get; set; }

    [Inject]
    private protected Board Board { get; set; } = null!;

    [Inject]
    private protected Scanner Scanner { get; set; } = null!;

    [Inject]
    private protected Seat Seat { get; set; } = null!;

    [Inject]
    private protected Site Site { get; set; } = null!;

    private protected static string Minutes(double seconds) =>
        (int)Math.Ceiling(seconds) is var whole and >= 0 ? $"{whole / 60}:{whole % 60:D2}" : "0:00";
}
