using Station.Db;

namespace Station.Web;

/// <summary>What each role may do. The names are the authorization policies of pages and routes.</summary>
internal static class May
{
    /// <summary>See the sockets, press Stop, and trace a serial.</summary>
    public const string Watch = nameof(Watch);

    /// <summary>Start runs, answer prompts and set the lot.</summary>
    public const string Test = nameof(Test);

    /// <summary>Read yield, statistics and all runs, and export them.</summary>
    public const string Analyse = nameof(Analyse);

    /// <summary>Override a line rule, unlock a socket, and record service and repairs.</summary>
    public const string Override = nameof(Override);

    /// <summary>Manage users and tokens, and read the audit log.</summary>
    public const string Administer = nameof(Administer);

    public static IReadOnlyDictionary<string, Role[]> Roles { get; } = new Dictionary<string, Role[]>
    {
        [Watch] = [Role.Operator, Role.Quality, Role.Engineer, Role.Admin],
        [Test] = [Role.Operator, Role.Engineer, Role.Admin],
        [Analyse] = [Role.Quality, Role.Engineer, Role.Admin],
        [Override] = [Role.Engineer, Role.Admin],
        [Administer] = [Role.Admin],
    };

    public static bool Can(this Person? person, string what) => person is not null && Roles[what].Contains(person.Role);

    public static string Word(this Role role) => role switch
    {
        Role.Operator => Phrase.Say("Operator", "操作员"),
        Role.Quality => Phrase.Say("Quality", "质量"),
        Role.Engineer => Phrase.Say("Engineer", "工程师"),
        _ => Phrase.Say("Admin", "管理员"),
    };
}
