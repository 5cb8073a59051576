using CliWrap.Buffered;
using CloneBench.Tests.Adapter;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Installing;

/// <summary>
/// Fixtures/user-solution, which uses our packages with no code, xUnit v3, NUnit and MSTest under Microsoft.Testing.Platform.
/// </summary>
[Collection(nameof(PackageFeed))]
public sealed class TestingPlatformTests(TestingPlatformTests.Solution solution) : IClassFixture<TestingPlatformTests.Solution>
{
    private const string Drafts = "tabs/320x200 01: The drafts are shown.";

    [Fact]
    public void The_adapter_tests_each_assertion_attaches_its_images_and_prints_the_report()
    {
        var results = solution.Results("Visual");

        Assert.Equal(3, results.Count);
        Assert.True(results[0].Passed);
        Assert.Equal((Drafts, false), (results[1].Name, results[1].Passed));
        Assert.Contains("is below the minimum", results[1].Message);
        Assert.All(results, AssertThreeImages);
        Assert.Matches(@"/reports/[^/]+_test/index\.html", solution.Run.StandardOutput);
    }

    [Fact]
    public async Task The_adapter_lists_what_a_filter_chooses()
    {
        const string Line = "test --project Visual --no-build --list-tests --filter Recording=tabs&Viewport=320x200&Assertion=1";

        var listed = (await PackageFeed.Dotnet(solution.Folder, Line).RunAsync()).Exited(0).StandardOutput;

        Assert.Equal(
            [Drafts],
            listed.Split('\n', StringSplitOptions.TrimEntries).Where(line => line.StartsWith("tabs", StringComparison.Ordinal))
        );
    }

    [Fact]
    public void An_xunit_v3_theory_has_a_case_for_each_assertion_with_its_images()
    {
        var cases = solution.Results("XunitV3Tests").Where(result => result.Name.Contains("Matches")).ToList();

        Assert.Equal(3, cases.Count);
        Assert.True(cases[0].Passed);
        Assert.Equal(($"Tests.Matches({Drafts})", false), (cases[1].Name, cases[1].Passed));
        Assert.All(cases, AssertThreeImages);
    }

    [Fact]
    public void An_xunit_v3_theory_without_recordings_says_where_it_looked()
    {
        var lost = Assert.Single(solution.Results("XunitV3Tests"), result => result.Name == "Tests.Lost");

        Assert.Contains("recordings/none does not exist. It was looked for in", lost.Message);
    }

    [Fact]
    public void A_failed_VisualAssert_in_xunit_v3_attaches_its_images() =>
        AssertThreeImages(
            Assert.Single(solution.Results("XunitV3Tests"), result => result is { Name: "Tests.Images", Passed: false })
        );

    [Fact]
    public void NUnit_gets_relative_paths_VisualAssert_and_the_Verify_comparer_without_xunit()
    {
        var results = solution.Results("NUnitTests");

        Assert.Equal([("Recording", ""), ("Verify", "")], results.Select(result => (result.Name, result.Message)));
        Assert.All(results, result => Assert.True(result.Passed));
        AssertHasNoXunit("NUnit");
    }

    [Fact]
    public void MSTest_gets_relative_paths_and_the_message_of_VisualAssert_without_xunit()
    {
        var results = solution.Results("MSTestTests");

        Assert.Equal([("Images", false), ("Recording", true)], results.Select(result => (result.Name, result.Passed)));
        Assert.Contains("is below the minimum", results[0].Message);
        AssertHasNoXunit("MSTest");
    }

    private void AssertHasNoXunit(string project)
    {
        var assemblies = Directory.GetFiles(Path.Combine(solution.Folder, project, "bin/Debug/net10.0"), "*.dll");
        Assert.DoesNotContain(assemblies, path => Path.GetFileName(path).Contains("xunit", StringComparison.OrdinalIgnoreCase));
    }

    private static void AssertThreeImages(TrxResult result) =>
        Assert.Equal(3, result.Attachments.Count(path => File.ReadAllBytes(path) is [0x89, (byte)'P', ..]));

    /// <summary>The solution after one <c>dotnet test</c>, against a site whose second tab has changed.</summary>
    public sealed class Solution(PackageFeed feed) : IAsyncLifetime, IDisposable
    {
        private readonly TempFolder _temp = new();

        public string Folder => _temp.Root;

        public BufferedCommandResult Run { get; private set; } = null!;

        public async Task InitializeAsync()
        {
            _temp.CopyFrom(Repository.PathOf("tests/CloneBench.Tests/Fixtures/user-solution"), "");
            _temp.Write("Directory.Build.props", feed.BuildProps);
            _temp.Write("site/index.html", TabsSite.Html());
            _temp.Write("changed/index.html", TabsSite.Html(TabsSite.OtherDrafts));
            await TabsSite.CopyRecordingAsync(_temp, "recordings/tabs/320x200");

            (await PackageFeed.Dotnet(Folder, "build -m:1 --tl:off -warnaserror").RunAsync()).Exited(0);
            // 2 is the platform's code for a failed test.
            Run = (
                await PackageFeed.Dotnet(Folder, "test --no-build --report-trx --results-directory results").RunAsync()
            ).Exited(2);
        }

        public Task DisposeAsync() => Task.CompletedTask;

        public void Dispose() => _temp.Dispose();

        internal IReadOnlyList<TrxResult> Results(string project) =>
            TestProject.ReadTrx(Assert.Single(Directory.GetFiles(_temp["results"], $"{project}_*.trx")));
    }
}
