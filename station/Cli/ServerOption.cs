using System.CommandLine;
using Station.Db;
using Station.Domain;

namespace Station.Cli;

/// <summary><c>--server</c>, and the store that it chooses.</summary>
internal static class ServerOption
{
    private const string None = "none";

    public static Option<string> Option { get; } = new("--server")
    {
        Description = $"The factory's PostgreSQL. By default {FactoryServer.Variable}, which '{None}' sets aside.",
        HelpName = "CONNECTION",
    };

    /// <summary>Null where none is named.</summary>
    public static FactoryServer? Server(this ParseResult args) => args.GetValue(Option) switch
    {
        None => null,
        { } given => new(given),
        null => Environment.GetEnvironmentVariable(FactoryServer.Variable) is { Length: > 0 } set and not None ? new(set) : null,
    };

    public static FactoryServer RequiredServer(this ParseResult args) =>
        args.Server() ?? throw new BadInputException($"Name the server with --server CONNECTION, or in {FactoryServer.Variable}.");

    /// <summary>Where a query looks: the server if one is named, and otherwise the data folder.</summary>
    public static IRecordStore Store(this ParseResult args) => args.Server() ?? (IRecordStore)args.DataFolder();
}
