using System.Text.Json;
using CloneBench.Running;
using Xunit.Abstractions;
using Xunit.Sdk;

namespace CloneBench.Xunit;

/// <summary>
/// One assertion as an xUnit test case. Its only argument is a choice in JSON, which is swapped for the result when it runs.
/// </summary>
internal sealed class AssertionTestCase : XunitTestCase
{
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
        var result = SkipReason is null
            ? await aggregator.RunAsync(() => Choice.ResultAsync(cancellationTokenSource.Token))
            : null;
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
        foreach (var (name, value) in Choice.Traits())
            Traits[name] = [value];
    }
}
