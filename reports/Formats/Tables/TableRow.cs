namespace Station.Reports;

/// <param name="Number">Where a workbook stores it as a number, which no decimal mark can confuse.</param>
/// <param name="IsText">Whether it is marked as text, to be taken exactly as it is.</param>
internal sealed record TableCell(string Text, double? Number = null, bool IsText = false)
{
    public static readonly TableCell Empty = new("");

    public bool IsBlank => !IsText && string.IsNullOrWhiteSpace(Text);
}

/// <param name="Line">Of a text file, or the row's number in its sheet.</param>
internal sealed record TableRow(long Line, IReadOnlyList<TableCell> Cells)
{
    /// <summary>Null in a text file.</summary>
    public string? Sheet { get; init; }

    /// <summary>Whether the file ends in it with no line break.</summary>
    public bool IsUnfinished { get; init; }

    /// <summary>Its first text, which says what a row that is not a result holds.</summary>
    public string? Label => Cells.FirstOrDefault(cell => !cell.IsBlank)?.Text.Trim();

    /// <summary>About how many characters it takes as text.</summary>
    public long Size => Cells.Sum(cell => cell.Text.Length + 1L);

    public TableCell this[int column] => column >= 0 && column < Cells.Count ? Cells[column] : TableCell.Empty;
}
