using System.Data.Common;
using Dapper;
using Npgsql;
using Station.Domain;

namespace Station.Db;

/// <summary>
/// The factory's PostgreSQL. A connection lasts for one piece of work and is not pooled: hundreds of idle stations then cost the server
/// nothing, and none meets a connection that a restart has broken.
/// </summary>
internal sealed class FactoryServer : IRecordStore
{
    public const string Variable = "STATION_SERVER";

    // Compiling costs these statements more than it saves. A run's rows lie together, which the planner cannot know: at its usual price
    // for a page it reads every measurement to find one day's. A station that vanishes in mid-batch must not keep its locks.
    private const string SessionSettings = "SET jit = off; SET random_page_cost = 1.1; SET idle_in_transaction_session_timeout = '60s'";

    // For what the connection leaves out. Times are in seconds.
    private static readonly Dictionary<string, object> Defaults = new()
    {
        ["Timeout"] = 10,
        ["Command Timeout"] = 600,
        ["Application Name"] = "station",
        ["GSS Encryption Mode"] = GssEncryptionMode.Disable,
    };

    private readonly NpgsqlConnectionStringBuilder settings;
    private readonly Lazy<NpgsqlDataSource> source;

    /// <summary>This opens nothing yet.</summary>
    /// <exception cref="BadInputException">The connection cannot be read.</exception>
    public FactoryServer(string connection)
    {
        settings = ServerAddress.Read(connection);
        settings.Pooling = false;
        foreach (var (keyword, value) in Defaults.Where(each => !settings.ShouldSerialize(each.Key)))
        {
            settings[keyword] = value;
        }

        source = new(() =>
        {
            var builder = new NpgsqlDataSourceBuilder(settings.ConnectionString);
#pragma warning disable NPG9001
            builder.AddTypeInfoResolverFactory(new EscapedText());
#pragma warning restore NPG9001
            return builder.ConfigureTypeLoading(types => types.EnableTypeLoading(false)).Build();
        });
    }

    /// <summary>What messages and pages call it. It holds no password.</summary>
    public string Name => $"{settings.Host}:{settings.Port}/{settings.Database ?? settings.Username}";

    /// <summary>The same server, for work in which no statement is worth a longer wait.</summary>
    public FactoryServer Within(TimeSpan time) => new(
        new NpgsqlConnectionStringBuilder(settings.ConnectionString) { CommandTimeout = (int)Math.Ceiling(time.TotalSeconds) }
            .ConnectionString);

    public async Task<DbConnection> ConnectAsync() => await OpenAsync(migrate: false, CancellationToken.None);

    /// <param name="migrate">Whether to make or upgrade a schema that is behind, instead of refusing it.</param>
    public Task<NpgsqlConnection> OpenAsync(bool migrate, CancellationToken cancellation) => GuardAsync(async () =>
    {
        var connection = await ReachAsync(cancellation);
        try
        {
            await connection.ExecuteAsync(SessionSettings);
            await ServerSchema.RequireAsync(connection, Name, migrate);
            return connection;
        }
        catch
        {
            await connection.DisposeAsync();
            throw;
        }
    });

    /// <summary>Makes or upgrades the schema, and gives its version.</summary>
    public Task<int> MigrateAsync() => GuardAsync(async () =>
    {
        await using var connection = await ReachAsync(CancellationToken.None);
        return await ServerSchema.MigrateAsync(connection, Name);
    });

    /// <summary>Null while the server has no run. A schema that is behind is made or upgraded first.</summary>
    public Task<bool?> IsSimulatedAsync() => GuardAsync(async () =>
    {
        await using var connection = await OpenAsync(migrate: true, CancellationToken.None);
        return await RequireKindAsync(connection, simulated: null);
    });

    /// <summary>Whether the server's runs are simulated, or null while it has none.</summary>
    /// <param name="simulated">What the station's own runs are, if it has any.</param>
    /// <exception cref="StationFaultException">The server holds the other kind.</exception>
    public async Task<bool?> RequireKindAsync(DbConnection connection, bool? simulated) =>
        await connection.ExecuteScalarAsync<bool?>("SELECT simulated FROM run_kind") is var held && held is { } kind && kind == !simulated
            ? throw new StationFaultException(
                $"The server {Name} holds {(kind ? "simulated" : "real")} runs and this station's are {(kind ? "real" : "simulated")}. "
                + "The two kinds are never mixed: name another database.")
            : held;

    public async Task<T> GuardAsync<T>(Func<Task<T>> work)
    {
        try
        {
            return await work();
        }
        catch (NpgsqlException exception)
        {
            throw Fault(exception);
        }
    }

    /// <summary>None: a run arrives only once it has ended.</summary>
    public Task<IReadOnlyList<long>> DeadRunsAsync(DbConnection connection) => Task.FromResult<IReadOnlyList<long>>([]);

    public DbTransaction? Snapshot(DbConnection connection) => null;

    private async Task<NpgsqlConnection> ReachAsync(CancellationToken cancellation)
    {
        try
        {
            return await source.Value.OpenConnectionAsync(cancellation);
        }
        catch (Exception exception) when (!cancellation.IsCancellationRequested)
        {
            // Name look-ups, certificates and settings that do not go together each throw their own kind.
            throw Fault(exception);
        }
    }

    private StationFaultException Fault(Exception exception)
    {
        var cure = (exception as PostgresException)?.SqlState switch
        {
            ['2', '8', ..] => "Check the user, the password and the server's pg_hba.conf.",
            PostgresErrorCodes.InvalidCatalogName => "Check the database's name, or create it.",
            PostgresErrorCodes.InsufficientPrivilege => "A station's role must be granted SELECT and INSERT on all tables.",
            null or ['5', '7', ..] => "Check that it is running and that the network reaches it.",
            _ => "The server's log may say more.",
        };
        var cause = exception is PostgresException refusal ? refusal.MessageText : exception.GetBaseException().Message;
        return new($"The server {Name}: {cause.TrimEnd('.')}. {cure}", exception);
    }
}
