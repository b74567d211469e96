using System.Globalization;

namespace Station.Tests.Support;

/// <summary>How hard the seeded tests try. The test command runs a slice of each, and <c>tests/soak</c> runs one kind in full.</summary>
internal static class Soak
{
    /// <summary>The trait that names a test's kind for <c>tests/soak</c>.</summary>
    public const string Trait = "Soak";

    public static int Seed { get; } = Number("STATION_SOAK_SEED") ?? 1;

    /// <summary>The count that <c>tests/soak</c> was given, or null under the test command.</summary>
    public static int? Count { get; } = Number("STATION_SOAK_COUNT");

    private static int? Number(string variable) =>
        Environment.GetEnvironmentVariable(variable) is { Length: > 0 } text ? int.Parse(text, CultureInfo.InvariantCulture) : null;
}
