using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using Microsoft.Testing.Extensions.VSTestBridge.Capabilities;
using Microsoft.Testing.Extensions.VSTestBridge.Helpers;
using Microsoft.Testing.Platform.Builder;
using Microsoft.Testing.Platform.Capabilities.TestFramework;

namespace CloneBench.TestAdapter;

/// <summary>Registers the adapter with Microsoft.Testing.Platform. The test project's generated <c>Main</c> calls it.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class TestingPlatformBuilderHook
{
    /// <summary>The platform reads the settings file that this names when there is no <c>--settings</c>.</summary>
    private const string SettingsFileVariable = "TESTINGPLATFORM_VSTESTBRIDGE_RUNSETTINGS_FILE";

    /// <summary>
    /// Adds the recordings' tests, and the options <c>--filter</c>, <c>--settings</c> and <c>--test-parameter</c>.
    /// </summary>
    /// <param name="builder">The test application.</param>
    /// <param name="arguments">Unused. The platform asks every hook for this signature.</param>
    [SuppressMessage("Style", "IDE0060", Justification = "The platform generates a call with these arguments.")]
    public static void AddExtensions(ITestApplicationBuilder builder, string[] arguments)
    {
        ArgumentNullException.ThrowIfNull(builder);
        var testProject = Assembly.GetEntryAssembly()!;
        UseTheProjectsSettingsFile(testProject);

        var extension = new AdapterDescription();
        builder.AddRunSettingsService(extension);
        builder.AddRunSettingsEnvironmentVariableProvider(extension);
        builder.AddTestCaseFilterService(extension);
        builder.AddTestRunParametersService(extension);
        builder.RegisterTestFramework(
            _ => new TestFrameworkCapabilities(new VSTestBridgeExtensionBaseCapabilities()),
            (capabilities, services) => new BridgedFramework(extension, testProject, services, capabilities)
        );
    }

    private static void UseTheProjectsSettingsFile(Assembly testProject)
    {
        var metadata = testProject.GetCustomAttributes<AssemblyMetadataAttribute>();
        var path = metadata.FirstOrDefault(entry => entry.Key == "CloneBench.RunSettings")?.Value;
        if (File.Exists(path) && Environment.GetEnvironmentVariable(SettingsFileVariable) is null)
            Environment.SetEnvironmentVariable(SettingsFileVariable, path);
    }
}
