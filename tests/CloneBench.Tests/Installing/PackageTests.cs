using System.IO.Compression;
using CliWrap;
using CloneBench.Agents.TrialData;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Installing;

/// <summary>What a user gets who has our packages and no checkout.</summary>
public sealed class PackageTests(PackageTests.Feed feed) : IClassFixture<PackageTests.Feed>, IDisposable
{
    private const string Script = """
        { "metadata": { "environment": { "viewport": { "width": 320, "height": 200 } } }, "steps": [{ "type": "assert", "description": "It is shown." }] }
        """;

    private readonly TempFolder _temp = new();

    public void Dispose() => _temp.Dispose();

    [Theory]
    [InlineData("CloneBench")]
    [InlineData("CloneBench.TestAdapter")]
    [InlineData("CloneBench.Xunit")]
    [InlineData("CloneBench.Agents")]
    [InlineData("CloneBench.Cli")]
    public void Each_package_is_small_enough_for_nuget_and_has_docs_and_symbols(string name)
    {
        var path = Path.Combine(feed.Folder, $"{name}.{Feed.Version}.nupkg");
        using ZipArchive package = ZipFile.OpenRead(path),
            symbols = ZipFile.OpenRead(Path.ChangeExtension(path, "snupkg"));

        Assert.InRange(new FileInfo(path).Length, 1, 250_000_000);
        Assert.Superset(
            new HashSet<string> { $"{name}.dll", $"{name}.xml", "README.md", "testing.md" },
            package.Entries.Select(entry => entry.Name).ToHashSet()
        );
        Assert.Contains(symbols.Entries, entry => entry.Name == $"{name}.pdb");
    }

    [Fact]
    public async Task The_installed_tool_records_tests_and_runs_a_benchmark_with_a_built_in_agent()
    {
        _temp.Write("script.json", Script);
        _temp.Write("original/index.html", "<body><h1 style='color: #007a5a'>Inbox</h1></body>");
        _temp.Write("clone/index.html", "<body><h1 style='color: #d00'>Inbox</h1></body>");
        (
            await Outside(
                    Child.Dotnet(
                        "tool",
                        "install",
                        "CloneBench.Cli",
                        "--version",
                        Feed.Version,
                        "--tool-path",
                        "tools",
                        "--source",
                        feed.Folder
                    )
                )
                .RunAsync()
        ).Exited(0);
        Command Tool(string line) => Outside(Child.Dotnet(line.Split(' ')).WithTargetFile(_temp["tools/clonebench"]));

        (await Tool("record original -o recording --script script.json").RunAsync()).Exited(0);
        (await Tool("test recording original --strict").RunAsync()).Exited(0);
        (await Tool("bench --agent tuner --recordings recording --starter clone --budget 2s -o runs").RunAsync()).Exited(0);

        var result = TrialResult.Load(Assert.Single(Directory.GetFiles(_temp["runs/tuner/1"], "result.json")));
        Assert.Equal(TrialStatus.Completed, result.Status);
        Assert.InRange(result.Timeline[0].Score, 0.1, 0.95);
        Assert.True(result.Turns > 0);
    }

    [Fact]
    public async Task A_new_project_with_the_adapter_package_and_no_code_runs_dotnet_test()
    {
        await Engine.RecordAsync(_temp.Write("site/index.html", "<h1>Inbox</h1>"), _temp["recordings/inbox"], Script);
        // Other people's packages come from this machine's cache, so the test needs no network and leaves ours out of that cache.
        _temp.Write(
            "New.csproj",
            $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <TargetFramework>net10.0</TargetFramework>
                <RestoreSources>{feed.Folder}</RestoreSources>
                <RestorePackagesPath>packages</RestorePackagesPath>
                <RestoreFallbackFolders>{Repository.NuGetCache}</RestoreFallbackFolders>
                <NuGetAudit>false</NuGetAudit>
              </PropertyGroup>
              <ItemGroup>
                <PackageReference Include="Microsoft.NET.Test.Sdk" Version="18.12.0" />
                <PackageReference Include="CloneBench.TestAdapter" Version="{Feed.Version}" />
              </ItemGroup>
            </Project>
            """
        );

        var run = await Outside(Child.Dotnet("test", "--tl:off", "--disable-build-servers"))
            .With("CLONEBENCH_URL", "site")
            .RunAsync();

        Assert.Matches(@"Failed: +0, Passed: +1,", run.Exited(0).StandardOutput);
        Assert.Single(Directory.GetFiles(_temp["reports"], "diff.png", SearchOption.AllDirectories));
    }

    private Command Outside(Command command) => command.WithWorkingDirectory(_temp.Root).With("PWD", _temp.Root);

    /// <summary>Our packages, made from what the tests were built with.</summary>
    public sealed class Feed : IAsyncLifetime, IDisposable
    {
        public const string Version = "0.0.1-test";

        private readonly TempFolder _temp = new();

        public string Folder => _temp.Root;

        public async Task InitializeAsync() =>
            (
                await Child
                    .Dotnet(
                        "pack",
                        "--no-build",
                        "--configuration",
                        Repository.Configuration,
                        "--output",
                        Folder,
                        $"-p:PackageVersion={Version}",
                        "--tl:off",
                        "--disable-build-servers"
                    )
                    .RunAsync()
            ).Exited(0);

        public Task DisposeAsync() => Task.CompletedTask;

        public void Dispose() => _temp.Dispose();
    }
}
