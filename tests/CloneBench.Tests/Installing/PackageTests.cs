using System.IO.Compression;
using CloneBench.Agents.TrialData;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Installing;

/// <summary>What a user gets who has our packages and no checkout.</summary>
[Collection(nameof(PackageFeed))]
public sealed class PackageTests(PackageFeed feed) : IDisposable
{
    private const string Script = """
        { "metadata": { "environment": { "viewport": { "width": 320, "height": 200 } } },
          "steps": [{ "type": "assert", "description": "It is shown." }] }
        """;

    private readonly TempFolder _temp = new();

    public void Dispose() => _temp.Dispose();

    [Theory]
    [InlineData("CloneBench")]
    [InlineData("CloneBench.TestAdapter")]
    [InlineData("CloneBench.Verify")]
    [InlineData("CloneBench.Xunit")]
    [InlineData("CloneBench.XunitV3")]
    [InlineData("CloneBench.Authoring")]
    [InlineData("CloneBench.Agents")]
    [InlineData("CloneBench.Cli")]
    public void Each_package_is_small_enough_for_nuget_and_has_docs_and_symbols(string name)
    {
        var path = Path.Combine(feed.Folder, $"{name}.{PackageFeed.Version}.nupkg");
        using var package = ZipFile.OpenRead(path);
        using var symbols = ZipFile.OpenRead(Path.ChangeExtension(path, "snupkg"));

        Assert.InRange(new FileInfo(path).Length, 1, 250_000_000);
        Assert.Superset(
            new HashSet<string> { $"{name}.dll", $"{name}.xml", "README.md", "testing.md" },
            package.Entries.Select(entry => entry.Name).ToHashSet()
        );
        Assert.Contains(symbols.Entries, entry => entry.Name == $"{name}.pdb");
    }

    [Fact]
    public async Task The_installed_tool_runs_a_benchmark_with_a_built_in_agent()
    {
        _temp.Write("original/index.html", "<body><h1 style='color: #007a5a'>Inbox</h1></body>");
        _temp.Write("clone/index.html", "<body><h1 style='color: #d00'>Inbox</h1></body>");
        await Engine.RecordAsync(_temp["original"], _temp["recording"], Script);

        (
            await feed.Tool(_temp.Root, "bench --agent tuner --recordings recording --starter clone --budget 2s -o runs")
                .RunAsync()
        ).Exited(0);

        var result = TrialResult.Load(Assert.Single(Directory.GetFiles(_temp["runs/tuner/1"], "result.json")));
        Assert.Equal(TrialStatus.Completed, result.Status);
        Assert.InRange(result.Timeline[0].Score, 0.1, 0.95);
        Assert.True(result.Turns > 0);
    }

    [Fact]
    public async Task A_newcomer_gets_a_green_run_from_init_record_and_test_and_then_from_dotnet_test()
    {
        var port = FreePort.Find();
        _temp.Write("index.html", "<h1>Inbox</h1>");
        _temp.Write("package.json", $$"""{ "scripts": { "dev": "PORT={{port}} sh serve.sh" } }""");
        _temp.Write("serve.sh", "exec /usr/bin/python3 -m http.server $PORT --bind 127.0.0.1");
        _temp.Write("Directory.Build.props", feed.BuildProps);

        var init = (await feed.Tool(_temp.Root, "init").RunAsync()).Exited(0);
        (await feed.Tool(_temp.Root, "record").RunAsync()).Exited(0);
        var test = (await feed.Tool(_temp.Root, "test").RunAsync()).Exited(0);
        (await feed.Tool(_temp.Root, "init --test-project --workflow").RunAsync()).Exited(0);
        var dotnetTest = (await PackageFeed.Dotnet(_temp["tests/Visual"], "test --tl:off").RunAsync()).Exited(0);

        Assert.Contains("clonebench init --test-project", init.StandardOutput);
        Assert.Empty(await JsonSchemas.ComplaintsAsync(_temp["clonebench.schema.json"], _temp["clonebench.json"]));
        Assert.Matches(@"pass +1\.000 .*Mean of tour", test.StandardOutput);
        Assert.True(File.Exists(_temp[".github/workflows/visual-test.yml"]));
        Assert.Matches(@"Failed: +0, Passed: +1,", dotnetTest.StandardOutput);
        Assert.Contains(Path.Combine(Directory.GetDirectories(_temp["reports"]).Max()!, "index.html"), dotnetTest.StandardOutput);
    }

    [Fact]
    public async Task A_build_on_another_platform_fetches_that_platforms_opencv()
    {
        // A stand-in with the real package's name and layout, since no Mac is at hand to load the real one.
        var version = Path.GetFileName(Directory.GetDirectories(Path.Combine(Repository.NuGetCache, "opencvsharp4")).Max());
        _temp.Write("mac/runtimes/osx-arm64/native/libOpenCvSharpExtern.dylib", "native code");
        _temp.Write(
            "mac/mac.nuspec",
            $"""
            <package><metadata>
              <id>OpenCvSharp4.runtime.osx.arm64</id><version>{version}</version><authors>-</authors><description>-</description>
            </metadata></package>
            """
        );
        await ZipFile.CreateFromDirectoryAsync(
            _temp["mac"],
            Path.Combine(feed.Folder, $"OpenCvSharp4.runtime.osx.arm64.{version}.nupkg")
        );
        _temp.Write("Directory.Build.props", feed.BuildProps);
        _temp.Write(
            "App/App.csproj",
            $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <ItemGroup><PackageReference Include="CloneBench.Verify" Version="{PackageFeed.Version}" /></ItemGroup>
            </Project>
            """
        );

        (
            await PackageFeed.Dotnet(_temp["App"], "build -p:CloneBenchPlatform=osx-arm64 -p:PlaywrightPlatform=none").RunAsync()
        ).Exited(0);

        Assert.Equal("native code", File.ReadAllText(_temp["App/bin/Debug/net10.0/libOpenCvSharpExtern.dylib"]));
    }
}
