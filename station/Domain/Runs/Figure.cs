using System.Text.Json.Serialization;

namespace Station.Domain;

/// <summary>What a step keeps beside its values. Reports know these shapes, and nothing of the devices behind them.</summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "kind")]
[JsonDerivedType(typeof(WhitePointFigure), "white_point")]
[JsonDerivedType(typeof(WindowsFigure), "windows")]
[JsonDerivedType(typeof(WhiteSearchFigure), "white_search")]
[JsonDerivedType(typeof(TimeFigure), "time")]
internal abstract record Figure(string Title);

/// <param name="Tolerance">The radius around the target, in CIE 1976 u'v'.</param>
internal sealed record WhitePointFigure(string Title, Chromaticity Target, Chromaticity Measured, double Tolerance) : Figure(Title);

/// <summary>Where a calibration began and ended, from which later ones learn. Each list is of red, green and blue.</summary>
/// <param name="CodeChanges">From the first reading to the last, as natural logarithms. So are <paramref name="FluxChanges"/>.</param>
internal sealed record WhiteSearchFigure(
    string Title, Chromaticity Target, double Lumens, WhiteStart Start, int Look, IReadOnlyList<double> Codes,
    IReadOnlyList<double> CodeChanges, IReadOnlyList<double> FluxChanges) : Figure(Title);

/// <param name="Exponents">Flux is taken to grow as the code to this power.</param>
/// <param name="LearnedFrom">How many passing runs this comes from.</param>
internal sealed record WhiteStart(int Look, IReadOnlyList<double> Codes, IReadOnlyList<double> Exponents, int LearnedFrom);

/// <summary>Where the seconds went since the run's last such figure, or since it began.</summary>
internal sealed record TimeFigure(string Title, TimeSpent Spent) : Figure(Title);

/// <summary>Lanes that were each swept through a range of settings, such as the pin pairs in DMD training.</summary>
internal sealed record WindowsFigure(string Title, int MinWidth, IReadOnlyList<Window> Windows) : Figure(Title);

/// <param name="Low">The lowest passing setting, counted from 0.</param>
/// <param name="Profile">One character for each setting: <c>P</c> where it passed and <c>F</c> where it failed.</param>
/// <param name="Verdict">Pass or fail, or skipped for a lane that this unit does not use.</param>
internal sealed record Window(string Name, int Low, int High, int Chosen, string Profile, Verdict Verdict);
