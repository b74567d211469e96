using Dapper;
using Microsoft.Data.Sqlite;
using Station.Db;

namespace Station.Tests.Db;

/// <summary>The statements and transactions that go below the driver, read back through the driver.</summary>
public sealed class CommitTests : IAsyncLifetime, IDisposable
{
    private readonly TempFolder folder = new();
    private SqliteConnection connection;
    private Prepared add;
    private Commits commits;
    private int rollbacks;

    public static TheoryData<object, object> Values => new()
    {
        { null, null },
        { "", "" },
        { "0012\0'; --序😀", "0012\0'; --序😀" },
        { new string('序', 5000), new string('序', 5000) },
        { long.MinValue, long.MinValue },
        { -7, -7L },
        { true, 1L },
        { 0.1 + 0.2, 0.1 + 0.2 },
        { double.NegativeInfinity, double.NegativeInfinity },
        { Array.Empty<byte>(), Array.Empty<byte>() },
        { new byte[] { 0, 255 }, new byte[] { 0, 255 } },
    };

    public async Task InitializeAsync()
    {
        connection = await DatabaseFile.OpenAsync(folder["test.db"]);
        await connection.ExecuteAsync("PRAGMA journal_mode = WAL; CREATE TABLE things (value UNIQUE)");
        add = new(connection, "INSERT INTO things VALUES (?1) RETURNING rowid");
        commits = new(connection, () => rollbacks++);
    }

    public Task DisposeAsync() => connection.DisposeAsync().AsTask();

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Values), DisableDiscoveryEnumeration = true)]
    public async Task A_value_is_stored_as_it_is(object value, object stored)
    {
        await AddAsync([value]);

        Assert.Equal([stored], await StoredAsync());
    }

    [Fact]
    public async Task A_refused_row_takes_back_its_transaction_and_the_next_one_is_stored()
    {
        var refusal = await Assert.ThrowsAsync<SqliteException>(() => AddAsync("a", "b", "a"));
        await AddAsync("c");

        Assert.Contains("UNIQUE constraint failed: things.value", refusal.Message, StringComparison.Ordinal);
        Assert.Equal(1, rollbacks);
        Assert.Equal(["c"], await StoredAsync());
    }

    [Fact]
    public async Task A_full_database_is_reported_as_that_though_SQLite_has_rolled_back_by_itself()
    {
        await connection.ExecuteAsync("PRAGMA max_page_count = 10");

        var refusal = await Assert.ThrowsAsync<SqliteException>(() => commits.RunAsync(async () =>
            await connection.ExecuteAsync("INSERT INTO things VALUES (zeroblob(1000000))")));
        await AddAsync("a");

        Assert.Equal((SQLitePCL.raw.SQLITE_FULL, 1), (refusal.SqliteErrorCode, rollbacks));
        Assert.Equal(["a"], await StoredAsync());
    }

    [Fact]
    public async Task A_commit_that_is_refused_stores_nothing_and_frees_the_lock()
    {
        await connection.ExecuteAsync("CREATE TABLE uses (thing REFERENCES things (value) DEFERRABLE INITIALLY DEFERRED)");

        await Assert.ThrowsAsync<SqliteException>(() => commits.RunAsync(() =>
            connection.ExecuteAsync("INSERT INTO things VALUES ('a'); INSERT INTO uses VALUES ('b')")));
        await AddAsync("c");

        Assert.Equal(["c"], await StoredAsync());
    }

    [Fact]
    public async Task The_connection_is_as_patient_after_a_transaction_as_before()
    {
        await AddAsync("a");

        Assert.Equal(DatabaseFile.BusyMilliseconds, await connection.ExecuteScalarAsync<int>("PRAGMA busy_timeout"));
    }

    [Fact]
    public async Task Closing_the_connection_lets_go_of_the_file()
    {
        await AddAsync("a");

        await connection.DisposeAsync();

        Assert.Equal([folder["test.db"]], Directory.GetFiles(folder.Path));
    }

    private Task AddAsync(params object[] values) => commits.RunAsync(() =>
    {
        Assert.All(values.Select(value => add.Run(value)).ToList(), key => Assert.IsType<long>(key));
        return Task.CompletedTask;
    });

    private async Task<IEnumerable<object>> StoredAsync()
    {
        await using var other = await DatabaseFile.OpenAsync(folder["test.db"]);
        return [.. (await other.QueryAsync("SELECT value FROM things")).Select(row => (object)row.value)];
    }
}
