namespace Station.Links;

/// <summary>Digital pins, under their names in the unit's datasheet, such as <c>PROJ_ON</c>.</summary>
internal interface IPinLink
{
    Task SetAsync(string pin, bool high, CancellationToken cancellation);

    Task<bool> IsHighAsync(string pin, CancellationToken cancellation);
}
