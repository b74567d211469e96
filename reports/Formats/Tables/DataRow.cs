namespace Station.Reports;

/// <summary>A row of results, with the header that is in force for it.</summary>
/// <param name="Wide">Null in a table with a row for each measurement.</param>
internal sealed record DataRow(TableRow Row, Columns Columns, WideColumns? Wide)
{
    public TableCell this[Role role] => Row[Columns.PlaceOf(role)];

    public string? Text(Role role) => Columns.Text(Row, role);
}
