using Station.Domain;

namespace Station.Reports;

/// <summary>A square of the u'v' plane, centred on (U, V), as it lies on the canvas.</summary>
internal sealed record Plane(Box Box, double U, double V, double Span)
{
    public Point Place(Chromaticity colour) => Place(colour.U, colour.V);

    public Point Place(double u, double v) => Box.At(0.5 + (u - U) / Span, 0.5 + (v - V) / Span);
}
