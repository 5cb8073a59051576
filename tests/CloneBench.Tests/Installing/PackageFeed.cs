using CliWrap;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Installing;

/// <summary>Our packages and the installed tool, made once from what the tests were built with.</summary>
public sealed class PackageFeed : IAsyncLifetime, IDisposable
{
    /// <summary>Above every real version, so that a project that asks for one gets these and none from a cache.</summary>
    public const string Version = "99.0.0";

    private readonly TempFolder _temp = new();

    public string Folder => _temp["feed"];

    public string ToolPath => _temp["tools/clonebench"];

    /// <summary>
    /// A Directory.Build.props for projects outside the checkout. Other people's packages come from this machine's cache, so
    /// the tests need no network and leave ours out of that cache.
    /// </summary>
    public string BuildProps =>
        $"""
            <Project>
              <PropertyGroup>
                <TargetFramework>net10.0</TargetFramework>
                <ImplicitUsings>enable</ImplicitUsings>
                <RestoreSources>{Folder}</RestoreSources>
                <RestorePackagesPath>{_temp["packages"]}</RestorePackagesPath>
                <RestoreFallbackFolders>{Repository.NuGetCache}</RestoreFallbackFolders>
                <NuGetAudit>false</NuGetAudit>
              </PropertyGroup>
            </Project>
            """;

    public async Task InitializeAsync()
    {
        string[] pack =
        [
            "pack",
            "--no-build",
            "--configuration",
            Repository.Configuration,
            "--tl:off",
            "--disable-build-servers",
        ];
        (await Child.Dotnet([.. pack, "--output", Folder, $"-p:PackageVersion={Version}"]).RunAsync()).Exited(0);

        string[] install =
        [
            "tool",
            "install",
            "CloneBench.Cli",
            "--version",
            Version,
            "--tool-path",
            "tools",
            "--source",
            Folder,
        ];
        (await Child.Dotnet(install).WithWorkingDirectory(_temp.Root).RunAsync()).Exited(0);
    }

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose() => _temp.Dispose();

    /// <summary>The installed <c>clonebench</c>, as if typed in this folder on a machine with no screen.</summary>
    internal Command Tool(string folder, string line) =>
        Dotnet(folder, line).WithTargetFile(ToolPath).With("DISPLAY", null).With("WAYLAND_DISPLAY", null);

    /// <summary><c>dotnet</c>, as if typed in this folder. It leaves no build server behind.</summary>
    internal static Command Dotnet(string folder, string line) =>
        Child
            .Dotnet(line.Split(' '))
            .WithWorkingDirectory(folder)
            .With("PWD", folder)
            .With("MSBUILDDISABLENODEREUSE", "1")
            .With("UseSharedCompilation", "false");
}

[CollectionDefinition(nameof(PackageFeed))]
public sealed class SharedPackageFeed : ICollectionFixture<PackageFeed>;
