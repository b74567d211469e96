namespace Station.Reports;

/// <summary>What Station says to a question. The terminal, the page and the PDF each show these same passages in their own way.</summary>
/// <param name="Json">The figures, for scripts.</param>
internal sealed record Answer(string Title, object Json, IReadOnlyList<Passage> Passages);

internal abstract record Passage;

/// <summary>Passages under a heading.</summary>
/// <param name="Folded">Whether a page shows only the heading until it is opened.</param>
internal sealed record Section(string Heading, IReadOnlyList<Passage> Passages, bool Folded = false) : Passage;

/// <summary>What a reader must know in order to read the figures rightly.</summary>
internal sealed record Remark(string Text) : Passage;

/// <summary>Something that needs attention.</summary>
internal sealed record Alert(string Text, Link? Link = null) : Passage;

internal sealed record Headlines(params IReadOnlyList<Headline> Items) : Passage;

internal sealed record Headline(string Name, string Figure, string Detail = "", Ink? Ink = null);

/// <summary>A chart as wide as the page. A terminal leaves it out, so what it shows is in a listing too.</summary>
internal sealed record Drawing(string Title, double Height, Action<ICanvas, Box> Draw) : Passage;

/// <summary>A table.</summary>
/// <param name="Headings">One for each column. Those that are set to the right head numbers.</param>
internal sealed record Listing(IReadOnlyList<Entry> Headings, IEnumerable<Entry[]> Rows) : Passage
{
    public static Entry Right(string heading) => new(heading) { Align = Align.Right };
}

/// <summary>A cell of a listing.</summary>
/// <param name="Ink">Set where it should stand out. The text alone must still tell why.</param>
internal sealed record Entry(string Text, Link? Link = null, Ink? Ink = null)
{
    public Align Align { get; init; }

    public static implicit operator Entry(string? text) => new(text ?? Wording.Absent);

    public static Entry Of(Domain.Verdict verdict) => new(Wording.Word(verdict), Ink: Reports.Ink.Of(verdict));

    public static Entry Unit(string? serial) => new(serial ?? Wording.Say("(no serial)", "（无序列号）"), Link.ToUnit(serial));
}
