using CloneBench.Common;
using CloneBench.Recordings;
using CloneBench.Running;
using Xunit.Abstractions;
using Xunit.Sdk;

namespace CloneBench.Xunit;

/// <summary>Lists a <see cref="VisualTheoryAttribute"/>'s test cases from the screenplays, with no browser.</summary>
internal sealed class VisualTheoryDiscoverer(IMessageSink diagnostics) : IXunitTestCaseDiscoverer
{
    public IEnumerable<IXunitTestCase> Discover(
        ITestFrameworkDiscoveryOptions discoveryOptions,
        ITestMethod testMethod,
        IAttributeInfo factAttribute
    )
    {
        var (display, displayOptions) = (
            discoveryOptions.MethodDisplayOrDefault(),
            discoveryOptions.MethodDisplayOptionsOrDefault()
        );
        IXunitTestCase Failing(string message) =>
            new ExecutionErrorTestCase(diagnostics, display, displayOptions, testMethod, message);

        if (
            testMethod.Method.GetParameters().ToList() is not [var parameter]
            || parameter.ParameterType.Name != typeof(AssertionResult).FullName
        )
            return [Failing($"A [VisualTheory] method takes one parameter, of type {nameof(AssertionResult)}.")];

        var paths = new ProjectPaths(AppContext.BaseDirectory);
        var given = factAttribute.GetNamedArgument<string?>(nameof(VisualTheoryAttribute.Recordings));
        var url = factAttribute.GetNamedArgument<string?>(nameof(VisualTheoryAttribute.Url));
        IEnumerable<IXunitTestCase> CasesOf(RecordingLocation location)
        {
            try
            {
                return Recording
                    .Load(location)
                    .Assertions.Select(assertion => new AssertionTestCase(
                        diagnostics,
                        display,
                        displayOptions,
                        testMethod,
                        new(location, assertion.Number, assertion.TestName(location.Name), url)
                    ));
            }
            catch (CloneBenchException)
            {
                // Running it fails with the reason.
                return
                [
                    new AssertionTestCase(diagnostics, display, displayOptions, testMethod, new(location, 0, location.Name, url)),
                ];
            }
        }

        try
        {
            return
            [
                .. RecordingLocation
                    .FindAll(given is null ? paths.Recordings(new Settings()) : paths.Find(given) ?? given)
                    .SelectMany(CasesOf),
            ];
        }
        catch (CloneBenchException error)
        {
            return [Failing(error.Message)];
        }
    }
}
