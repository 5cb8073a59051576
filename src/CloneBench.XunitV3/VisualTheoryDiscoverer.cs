using CloneBench.Running;
using Xunit.Sdk;
using Xunit.v3;

namespace CloneBench.Xunit;

/// <summary>Lists a <see cref="VisualTheoryAttribute"/>'s test cases from the screenplays, with no browser.</summary>
internal sealed class VisualTheoryDiscoverer : IXunitTestCaseDiscoverer
{
    public ValueTask<IReadOnlyCollection<IXunitTestCase>> Discover(
        ITestFrameworkDiscoveryOptions discoveryOptions,
        IXunitTestMethod testMethod,
        IFactAttribute factAttribute
    )
    {
        var theory = (VisualTheoryAttribute)factAttribute;
        var methodName = theory.DisplayName ?? MethodName(discoveryOptions, testMethod);
        try
        {
            if (testMethod.Parameters.ToList() is not [var parameter] || parameter.ParameterType != typeof(AssertionResult))
                throw new CloneBenchException(AssertionChoice.WrongParameters);
            var choices = AssertionChoice.FindAll(theory.Recordings, theory.Url);
            return new(choices.ConvertAll(choice => new AssertionTestCase(testMethod, methodName, theory, choice)));
        }
        catch (CloneBenchException error)
        {
            var id = UniqueIDGenerator.ForTestCase(testMethod.UniqueID, null, null);
            return new([
                new ExecutionErrorTestCase(
                    testMethod,
                    methodName,
                    id,
                    theory.SourceFilePath,
                    theory.SourceLineNumber,
                    error.Message
                ),
            ]);
        }
    }

    private static string MethodName(ITestFrameworkDiscoveryOptions options, IXunitTestMethod method) =>
        options.MethodDisplayOrDefault() == TestMethodDisplay.ClassAndMethod
            ? $"{method.TestClass.TestClassName}.{method.MethodName}"
            : method.MethodName;
}
