using System.Reflection;

namespace Station.Domain;

internal static class Software
{
    /// <summary>Station's version, with the commit that it was built from where the build knew it.</summary>
    public static string Version { get; private set; } = VersionOf(typeof(Software).Assembly);

    /// <summary>Adds a team's own program to the version, since its steps decide verdicts too.</summary>
    public static void RunsIn(Assembly program) =>
        Version = $"{VersionOf(typeof(Software).Assembly)} in {program.GetName().Name} {VersionOf(program)}";

    private static string VersionOf(Assembly assembly) =>
        assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion ?? $"{assembly.GetName().Version}";
}
