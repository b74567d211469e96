using Xunit.Abstractions;
using Xunit.Sdk;

namespace Station.Tests.Support;

/// <summary>Runs a class's tests in the order of their names.</summary>
public sealed class ByName : ITestCaseOrderer
{
    public IEnumerable<TTestCase> OrderTestCases<TTestCase>(IEnumerable<TTestCase> testCases) where TTestCase : ITestCase =>
        testCases.OrderBy(test => test.DisplayName, StringComparer.Ordinal);
}
