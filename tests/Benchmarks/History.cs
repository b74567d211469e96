using Dapper;
using Station.Db;

namespace Station.Benchmarks;

/// <summary>
/// A made-up history, written straight into the tables: 25,000 runs a month up to <see cref="End"/>, each of 10 steps and 30
/// measurements. One run in 25 fails and is retested by the next. A run's content depends only on its age, so histories of
/// different lengths end in the same month.
/// </summary>
internal static class History
{
    public const int RunsInAMonth = 25_000;

    public static readonly DateTimeOffset End = new(2026, 12, 1, 0, 0, 0, TimeSpan.Zero);

    /// <param name="runsInAMonth">Of 30 days.</param>
    /// <param name="series">Histories of different series have no id in common.</param>
    public static async Task<DataFolder> WriteAsync(string path, int runs, int runsInAMonth, int series = 0)
    {
        var data = new DataFolder(path);
        await using var connection = await data.OpenAsync();
        var plan = RecordJson.Write(Enumerable.Range(0, 10).Select(step => new StepRecord($"step{step}", "compute", Phase.Steps)));
        await connection.ExecuteAsync(
            """
            PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA foreign_keys = OFF; PRAGMA cache_size = -500000;
            BEGIN;
            CREATE TEMP TABLE ages AS
            WITH RECURSIVE n(key) AS (SELECT 1 UNION ALL SELECT key + 1 FROM n WHERE key < @runs)
            SELECT key, @runs - key AS age, (@runs - key) % 25 = 1 AS fails FROM n;
            CREATE TEMP TABLE slots AS WITH RECURSIVE n(at) AS (SELECT 0 UNION ALL SELECT at + 1 FROM n WHERE at < 29) SELECT at FROM n;

            INSERT INTO sequences (key, fingerprint, version, sha256, text, files, plan) VALUES (1, '', '1', '', '', '[]', @plan);
            INSERT INTO quantities (key, name, unit, limits) SELECT at, 'm' || at, 'V', '{"min":0,"max":10}' FROM slots;
            INSERT INTO runs (key, id, serial, lot, product, operation, station, socket, simulated, started, offset_minutes,
                              software, sequence)
            SELECT key, printf('%08x-%04x-7000-8000-000000000000', 0x7fffffff - age, @series), printf('LE%08d', age - fails),
                   'L' || (age / 1000), 'P', 'test', 'EOL-1', char(65 + age % 4), 1, @end - (age + 1) * @apart, 0, '0', 1
            FROM ages;
            INSERT INTO steps (run, position, attempt, name, action, phase, verdict, seconds)
            SELECT key, at, 0, 'step' || at, 'compute', 'steps', iif(fails AND age / 25 % 10 = at, 'fail', 'pass'), 1 + at
            FROM ages CROSS JOIN slots WHERE at < 10;
            INSERT INTO measurements (run, position, attempt, ordinal, quantity, kind, number, verdict)
            SELECT key, at / 3, 0, at % 3, at, 1, iif(fails AND age / 25 % 10 * 3 = at, 11, 4 + (age * age + at * 7919) % 2003 / 1001.0),
                   iif(fails AND age / 25 % 10 * 3 = at, 'fail', 'pass')
            FROM ages CROSS JOIN slots;
            INSERT INTO endings (run, verdict, ended, seconds)
            SELECT key, iif(fails, 'fail', 'pass'), 'completed', 55 FROM ages;
            COMMIT;
            PRAGMA journal_mode = WAL;
            """,
            new { runs, plan, series, end = End.ToUnixTimeMilliseconds(), apart = TimeSpan.MillisecondsPerDay * 30 / runsInAMonth });
        return data;
    }
}
