using Station.Tests.Reports;

namespace Station.Tests.Factory;

/// <summary>The same tests, with the runs delivered to the server and the questions put to it.</summary>
[Collection(Postgres.Collection)]
public sealed class ServerQuestionTests() : QuestionTests(onServer: true);

/// <inheritdoc cref="ServerQuestionTests"/>
[Collection(Postgres.Collection)]
public sealed class ServerYieldReportTests() : YieldReportTests(onServer: true);
