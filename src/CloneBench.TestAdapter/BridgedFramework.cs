using System.Reflection;
using Microsoft.Testing.Extensions.VSTestBridge;
using Microsoft.Testing.Extensions.VSTestBridge.Requests;
using Microsoft.Testing.Platform.Capabilities.TestFramework;
using Microsoft.Testing.Platform.Extensions;
using Microsoft.Testing.Platform.Messages;

namespace CloneBench.TestAdapter;

/// <summary>
/// Passes Microsoft.Testing.Platform's requests to the VSTest discoverer and executor, so both modes behave alike.
/// </summary>
internal sealed class BridgedFramework(
    IExtension extension,
    Assembly testProject,
    IServiceProvider services,
    ITestFrameworkCapabilities capabilities
) : SynchronizedSingleSessionVSTestBridgedTestFramework(extension, () => [testProject], services, capabilities)
{
    protected override Task SynchronizedDiscoverTestsAsync(
        VSTestDiscoverTestExecutionRequest request,
        IMessageBus messageBus,
        CancellationToken cancellationToken
    )
    {
        new RecordingDiscoverer().DiscoverTests(
            request.AssemblyPaths,
            request.DiscoveryContext,
            request.MessageLogger,
            request.DiscoverySink
        );
        return Task.CompletedTask;
    }

    protected override Task SynchronizedRunTestsAsync(
        VSTestRunTestExecutionRequest request,
        IMessageBus messageBus,
        CancellationToken cancellationToken
    )
    {
        if (FindOtherAdapter() is { } other)
        {
            new ResultSender(request.FrameworkHandle).Fail(
                [VisualTestCases.SetUpCheck(testProject.Location, "CloneBench is the project's only test framework")],
                $"Under Microsoft.Testing.Platform a project runs one test framework, so the tests of {other} were not run. "
                    + "Give CloneBench.TestAdapter a project of its own."
            );
        }

        using var executor = new RecordingExecutor();
        using var registration = cancellationToken.Register(executor.Cancel);
        executor.RunTests(request.AssemblyPaths, request.RunContext, request.FrameworkHandle);
        return Task.CompletedTask;
    }

    /// <summary>VSTest knows adapters by the end of their file's name, and would run this one too.</summary>
    private static string? FindOtherAdapter()
    {
        var ours = typeof(BridgedFramework).Assembly.GetName().Name;
        var anyCase = new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive };
        return Directory
            .EnumerateFiles(AppContext.BaseDirectory, "*.TestAdapter.dll", anyCase)
            .Select(Path.GetFileNameWithoutExtension)
            .FirstOrDefault(name => name != ours);
    }
}
