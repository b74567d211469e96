using Xunit.Abstractions;

[assembly: TestCollectionOrderer("Station.Tests.Support.LongestFirst", "Station.Tests")]

// More than a small machine has cores, since many tests wait for another process.
[assembly: CollectionBehavior(MaxParallelThreads = 4)]

namespace Station.Tests.Support;

/// <summary>A collection's tests run one at a time, so the long ones start first and do not end alone.</summary>
public sealed class LongestFirst : ITestCollectionOrderer
{
    public IEnumerable<ITestCollection> OrderTestCollections(IEnumerable<ITestCollection> testCollections) =>
        testCollections.OrderByDescending(collection => collection.DisplayName is Web.Browser.Name or Postgres.Collection)
            .ThenByDescending(collection => collection.DisplayName.Contains(nameof(Manual), StringComparison.Ordinal))
            .ThenByDescending(collection => collection.DisplayName.Contains(nameof(Cli), StringComparison.Ordinal));
}
