using System.Text.Json.Serialization;

namespace Station.Domain;

/// <summary>Something that a step wants drawn. Reports know these shapes, and nothing of the devices behind them.</summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "kind")]
[JsonDerivedType(typeof(WhitePointFigure), "white_point")]
[JsonDerivedType(typeof(WindowsFigure), "windows")]
internal abstract record Figure(string Title);

/// <param name="Tolerance">The radius around the target, in CIE 1976 u'v'.</param>
internal sealed record WhitePointFigure(string Title, Chromaticity Target, Chromaticity Measured, double Tolerance) : Figure(Title);

/// <summary>Lanes that were each swept through a range of settings, such as the pin pairs in DMD training.</summary>
internal sealed record WindowsFigure(string Title, int MinWidth, IReadOnlyList<Window> Windows) : Figure(Title);

/// <param name="Low">The lowest passing setting, counted from 0.</param>
/// <param name="Profile">One character for each setting: <c>P</c> where it passed and <c>F</c> where it failed.</param>
/// <param name="Verdict">Pass or fail, or skipped for a lane that this unit does not use.</param>
internal sealed record Window(string Name, int Low, int High, int Chosen, string Profile, Verdict Verdict);
