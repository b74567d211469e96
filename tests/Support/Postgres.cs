using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using Dapper;
using Npgsql;
using Station.Db;

namespace Station.Tests.Support;

/// <summary>
/// A real PostgreSQL on loopback. A shell looks after it, and stops and removes it when its input ends, which happens however this
/// process does.
/// </summary>
internal sealed class Postgres : IDisposable
{
    /// <summary>The tests that use the server. They take turns, since one of them stops it.</summary>
    public const string Collection = "PostgreSQL";

    public const string Password = "s3cret-of-the-tests";

    private const string Debians = "/usr/lib/postgresql";

    // The databases sort and fold case as English does where ICU is built in, so that any reliance on the default collation shows.
    private const string Keeper =
        """
        exec 3>&1 >/dev/null; trap '' INT HUP PIPE; export PATH="$1:$PATH"; cd "$(mktemp -d /tmp/station-postgres-XXXXXX)" || exit
        trap 'pg_ctl -D data -m immediate stop; rm -rf "$PWD"' EXIT
        echo "$3" >password
        set -- "-p $2 -k '' -c listen_addresses=127.0.0.1 -c fsync=$4" -D data -U owner -A scram-sha-256 --pwfile password -E UTF8 -N
        options=$1; shift
        initdb "$@" --no-locale --locale-provider=icu --icu-locale=en-US 2>/dev/null || initdb "$@" --no-locale
        while read -r action; do
            pg_ctl -D data -w -t 300 -l log -m immediate -o "$options" "$action" </dev/null 3>&-; echo $? >&3
        done
        """;

    private static readonly Lazy<Task<Postgres>> One = new(() => StartAsync(durable: false));

    private readonly Process keeper;
    private readonly int port = FreePort();
    private int databases;

    private Postgres(bool durable)
    {
        string[] shell = ["/bin/sh", "-c", Keeper, "sh", Programs!, $"{port}", Password, durable ? "on" : "off"];

        // PostgreSQL refuses to run as root.
        string[] command = Environment.IsPrivilegedProcess ? ["/sbin/runuser", "-u", "postgres", "--", .. shell] : shell;
        keeper = Process.Start(
            new ProcessStartInfo(command[0], command[1..]) { RedirectStandardInput = true, RedirectStandardOutput = true })!;
        AppDomain.CurrentDomain.ProcessExit += (_, _) => Dispose();
    }

    public static string? WhyMissing => Programs is null ? "This needs PostgreSQL's initdb and a POSIX shell." : null;

    /// <summary>The one server of a test run, started when it is first wanted.</summary>
    public static Task<Postgres> Shared => One.Value;

    private static string? Programs => OperatingSystem.IsWindows() ? null : (Environment.GetEnvironmentVariable("PATH") ?? "").Split(':')
        .Concat(Directory.Exists(Debians) ? Directory.GetDirectories(Debians).Select(each => $"{each}/bin") : [])
        .FirstOrDefault(folder => File.Exists(Path.Combine(folder, "initdb")));

    /// <summary>With the roles and rights that docs/server.md gives.</summary>
    /// <param name="durable">Whether commits wait for the disk.</param>
    public static async Task<Postgres> StartAsync(bool durable)
    {
        var server = new Postgres(durable);
        await server.ControlAsync("start");
        await new Database(server, "template1").ExecuteAsync(
            $"""
            CREATE ROLE station LOGIN PASSWORD '{Password}';
            CREATE ROLE quality LOGIN PASSWORD '{Password}';
            ALTER DEFAULT PRIVILEGES FOR ROLE owner GRANT SELECT, INSERT ON TABLES TO station;
            ALTER DEFAULT PRIVILEGES FOR ROLE owner GRANT SELECT ON TABLES TO quality;
            """);
        await new Database(server, "postgres").ExecuteAsync("CREATE DATABASE migrated");
        await new Database(server, "migrated").As("owner").MigrateAsync();
        return server;
    }

    public async Task<Database> CreateAsync(bool migrated = true)
    {
        var name = $"factory{Interlocked.Increment(ref databases)}";
        await new Database(this, "postgres").ExecuteAsync($"CREATE DATABASE {name} TEMPLATE {(migrated ? "migrated" : "template1")}");
        return new(this, name);
    }

    /// <param name="action"><c>start</c>, or <c>stop</c> or <c>restart</c>, which end it as a crash would.</param>
    public async Task ControlAsync(string action)
    {
        await keeper.StandardInput.WriteLineAsync(action);
        if (await keeper.StandardOutput.ReadLineAsync() is not "0")
        {
            throw new InvalidOperationException($"PostgreSQL did not {action}.");
        }
    }

    public void Dispose()
    {
        keeper.StandardInput.Close();
        keeper.WaitForExit();
    }

    /// <summary>Below the ports that the system hands out, so that no client can take it while the server is stopped.</summary>
    private static int FreePort()
    {
        while (true)
        {
            using var listener = new TcpListener(IPAddress.Loopback, Random.Shared.Next(20_000, 32_000));
            try
            {
                listener.Start();
                return ((IPEndPoint)listener.LocalEndpoint).Port;
            }
            catch (SocketException taken) when (taken.SocketErrorCode == SocketError.AddressAlreadyInUse)
            {
            }
        }
    }

    internal sealed record Database(Postgres Server, string Name)
    {
        /// <param name="role"><c>station</c> may read and insert, <c>quality</c> only read, and <c>owner</c> do anything.</param>
        public string Connection(string role = "station") =>
            $"Host=127.0.0.1;Port={Server.port};Database={Name};Username={role};Password={Password};Timeout=120";

        public FactoryServer As(string role = "station") => new(Connection(role));

        /// <summary>As the owner.</summary>
        public async Task<NpgsqlConnection> OpenAsync()
        {
            var connection = new NpgsqlConnection($"{Connection("owner")};Pooling=false;Command Timeout=300;GSS Encryption Mode=Disable");
            await connection.OpenAsync();
            return connection;
        }

        public async Task ExecuteAsync(string sql)
        {
            await using var connection = await OpenAsync();
            await connection.ExecuteAsync(sql);
        }

        public async Task<List<T>> QueryAsync<T>(string sql)
        {
            await using var connection = await OpenAsync();
            return [.. await connection.QueryAsync<T>(sql)];
        }
    }
}
