using Station.Domain;

namespace Station.Simulation;

/// <summary>A projector's lamp through its striking, warming, burning and cooling, all worked out from the clock.</summary>
internal sealed class ArcLamp(Clock clock, BarcoVariant variant)
{
    private static readonly TimeSpan Never = TimeSpan.MaxValue;

    private TimeSpan litAt = Never;
    private TimeSpan outAt = Never;
    private TimeSpan earlierBurning;

    public bool IsLit => clock.Now() >= litAt && clock.Now() < outAt;

    public bool IsStarting => litAt != Never && clock.Now() < litAt;

    public bool IsCooling => clock.Now() >= outAt && clock.Now() - outAt < variant.CoolDown;

    /// <summary>Out, cool, and not about to light.</summary>
    public bool IsCold => !IsLit && !IsStarting && !IsCooling;

    public int Strikes { get; private set; }

    /// <summary>How long it has burnt since it was made.</summary>
    public TimeSpan Burnt => earlierBurning + (clock.Now() < litAt ? TimeSpan.Zero : (IsLit ? clock.Now() : outAt) - litAt);

    /// <summary>From 0 as it strikes, towards 1.</summary>
    public double Warmth => IsLit ? 1 - Math.Exp(-(double)(clock.Now() - litAt).Ticks / Math.Max(1, variant.WarmUpConstant.Ticks)) : 0;

    /// <param name="burnsFor">Null for a lamp that stays lit.</param>
    public void Strike(TimeSpan? burnsFor)
    {
        (earlierBurning, litAt) = (Burnt, clock.Now() + variant.StartTime);
        outAt = litAt + burnsFor ?? Never;
        Strikes++;
    }

    public void PutOut() => outAt = IsLit ? clock.Now() : outAt;

    /// <summary>By the time that it has mains again, it is cold.</summary>
    public void Unplug() => (earlierBurning, litAt, outAt) = (Burnt, Never, Never);
}
