using System.Text.RegularExpressions;

namespace Station.Domain;

/// <summary>What was done to a unit between two of its runs.</summary>
/// <param name="Id">A version 7 UUID, so that ids from different stations never meet.</param>
internal sealed record RepairNote(Guid Id, DateTimeOffset Time, string Station, string Serial, string Author, string Text)
{
    /// <summary>Whether the text holds this component's serial, and not just as part of a longer one.</summary>
    public bool Mentions(string component) => Regex.IsMatch(Text, $"(?<![A-Za-z0-9]){Regex.Escape(component)}(?![A-Za-z0-9])");
}
