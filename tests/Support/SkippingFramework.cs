using System.Reflection;
using Xunit.Abstractions;
using Xunit.Sdk;

[assembly: TestFramework("Station.Tests.Support.SkippingFramework", "Station.Tests")]

namespace Station.Tests.Support;

/// <summary>
/// Reports the tests of <see cref="Postgres.Collection"/> as skipped where there is no PostgreSQL. An attribute could not, since many
/// are inherited from classes that run on SQLite.
/// </summary>
public sealed class SkippingFramework(IMessageSink messages) : XunitTestFramework(messages)
{
    protected override ITestFrameworkDiscoverer CreateDiscoverer(IAssemblyInfo assemblyInfo) =>
        new Discoverer(assemblyInfo, SourceInformationProvider, DiagnosticMessageSink);

    private sealed class Discoverer(IAssemblyInfo assembly, ISourceInformationProvider sources, IMessageSink messages)
        : XunitTestFrameworkDiscoverer(assembly, sources, messages)
    {
        protected override bool FindTestsForMethod(
            ITestMethod testMethod, bool includeSourceInformation, IMessageBus messageBus,
            ITestFrameworkDiscoveryOptions discoveryOptions) =>
            testMethod.TestClass.TestCollection.DisplayName == Postgres.Collection && Postgres.WhyMissing is { } why
            && testMethod.Method.ToRuntimeMethod().GetCustomAttribute<FactAttribute>() is not null
                ? ReportDiscoveredTestCase(
                    new XunitSkippedDataRowTestCase(
                        DiagnosticMessageSink, TestMethodDisplay.ClassAndMethod, TestMethodDisplayOptions.None, testMethod, why),
                    includeSourceInformation,
                    messageBus)
                : base.FindTestsForMethod(testMethod, includeSourceInformation, messageBus, discoveryOptions);
    }
}
