using Station.Domain;

namespace Station.Hosting;

/// <summary>The last resort for a result that was shown, and that the database still refuses when the program ends.</summary>
internal static class UnwrittenRecord
{
    /// <returns>A sentence that says where the record now is.</returns>
    public static string Save(RunRecord run)
    {
        var (path, json) = (Path.Combine(Path.GetTempPath(), $"station-unwritten-{run.Id}.json"), RecordJson.Write(run));
        try
        {
            File.WriteAllText(path, json);
            return $"The result of {run.Serial} is not in the database. It is saved in {path}.";
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            return $"The result of {run.Serial} could be saved nowhere, so here it is: {json}";
        }
    }
}
