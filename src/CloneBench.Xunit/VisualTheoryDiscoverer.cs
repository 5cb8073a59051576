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
            return [Failing(AssertionChoice.WrongParameters)];

        var given = factAttribute.GetNamedArgument<string?>(nameof(VisualTheoryAttribute.Recordings));
        var url = factAttribute.GetNamedArgument<string?>(nameof(VisualTheoryAttribute.Url));
        try
        {
            var choices = AssertionChoice.FindAll(given, url);
            return choices.ConvertAll(choice => new AssertionTestCase(diagnostics, display, displayOptions, testMethod, choice));
        }
        catch (CloneBenchException error)
        {
            return [Failing(error.Message)];
        }
    }
}
