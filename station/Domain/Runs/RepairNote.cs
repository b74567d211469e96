namespace Station.Domain;

/// <summary>What was done to a unit between two of its runs.</summary>
/// <param name="Id">A version 7 UUID, so that ids from different stations never meet.</param>
internal sealed record RepairNote(Guid Id, DateTimeOffset Time, string Station, string Serial, string Author, string Text);
