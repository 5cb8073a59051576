using System.Collections.Concurrent;
using System.Globalization;
using System.Text.Json;
using CloneBench.Common;
using CloneBench.Recordings;
using CloneBench.Results;
using CloneBench.Running;
using Xunit.Abstractions;
using Xunit.Sdk;

namespace CloneBench.Xunit;

/// <summary>Which assertion a test case is, and against which clone.</summary>
internal sealed record AssertionChoice(RecordingLocation Recording, int Number, string Name, string? Url);

/// <summary>
/// One assertion as an xUnit test case. Its only argument is a choice in JSON, which is swapped for the result when it runs.
/// </summary>
internal sealed class AssertionTestCase : XunitTestCase
{
    private static readonly ConcurrentDictionary<(RecordingLocation, string, TestOptions), Lazy<Task<RecordingOutcome>>> Replays =
        new();

    [Obsolete("Only for xUnit's deserialiser.")]
    public AssertionTestCase() { }

    public AssertionTestCase(
        IMessageSink diagnostics,
        TestMethodDisplay display,
        TestMethodDisplayOptions options,
        ITestMethod method,
        AssertionChoice choice
    )
        : base(diagnostics, display, options, method, [JsonSerializer.Serialize(choice)]) { }

    private AssertionChoice Choice => JsonSerializer.Deserialize<AssertionChoice>((string)TestMethodArguments[0])!;

    public override async Task<RunSummary> RunAsync(
        IMessageSink diagnosticMessageSink,
        IMessageBus messageBus,
        object[] constructorArguments,
        ExceptionAggregator aggregator,
        CancellationTokenSource cancellationTokenSource
    )
    {
        // With an error in the aggregator, xUnit reports the test as failed and does not call the method.
        var result = SkipReason is null ? await aggregator.RunAsync(() => ResultAsync(cancellationTokenSource.Token)) : null;
        return await new XunitTestCaseRunner(
            this,
            DisplayName,
            SkipReason,
            constructorArguments,
            [result],
            messageBus,
            aggregator,
            cancellationTokenSource
        ).RunAsync();
    }

    protected override string GetDisplayName(IAttributeInfo factAttribute, string displayName) => $"{displayName}({Choice.Name})";

    protected override void Initialize()
    {
        base.Initialize();
        Traits["Recording"] = [Choice.Recording.Name];
        Traits["Assertion"] = [Choice.Number.ToString(CultureInfo.InvariantCulture)];
    }

    private async Task<AssertionResult> ResultAsync(CancellationToken cancellation)
    {
        var (choice, paths, settings) = (Choice, new ProjectPaths(AppContext.BaseDirectory), new Settings());
        var suite = new TestSuite(choice.Url is { } url ? paths.Find(url) ?? url : paths.Url(settings), paths.Options(settings));
        var replay = Replays.GetOrAdd((choice.Recording, suite.Url, suite.Options), _ =>
            new(() => Task.Run(async () => (await suite.RunAsync([choice.Recording], cancellation))[0]))
        );
        var outcome = await replay.Value;
        return (outcome.Result ?? throw outcome.Error!).Assertions.FirstOrDefault(assertion => assertion.Number == choice.Number)
            ?? throw new CloneBenchException(
                $"{choice.Recording.Folder} has changed since its tests were listed. List them again."
            );
    }
}
