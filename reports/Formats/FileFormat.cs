namespace Station.Reports;

internal enum FileFormat
{
    Csv,
    Xlsx,
    Openhtf,
    Atml,
}
