using System.Reflection;

namespace Station.Domain;

internal static class Software
{
    /// <summary>Station's version, with the commit that it was built from where the build knew it.</summary>
    public static string Version { get; } =
        typeof(Software).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;
}
