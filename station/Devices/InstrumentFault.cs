using Station.Domain;

namespace Station.Devices;

internal static class InstrumentFault
{
    /// <summary>A sentence about an instrument, from "the colorimeter on COM4" and "did not answer...".</summary>
    public static StationFaultException Of(string instrument, string what) =>
        new(instrument is [var first, .. var rest] ? $"{char.ToUpperInvariant(first)}{rest} {what}" : $"The instrument {what}");
}
