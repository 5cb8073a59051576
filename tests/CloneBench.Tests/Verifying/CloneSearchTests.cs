using System.Globalization;
using System.Text;
using CloneBench.Agents.Snapshots;
using CloneBench.Agents.Verifying;
using CloneBench.Common;
using CloneBench.Results;

namespace CloneBench.Tests.Verifying;

/// <summary>
/// Which project of a snapshot counts. Here a project's own file holds its score, or else says that it is broken.
/// </summary>
[Trait("Tier", "Quick")]
public sealed class CloneSearchTests
{
    [Theory]
    [InlineData("index.html=0", "index.html=0 clone/index.html=0.9", "clone")]
    [InlineData("index.html=0", "site/app/index.html=0.9", "site/app")]
    [InlineData("index.html=0.4", "index.html=0.4 clone/index.html=0.9", "clone")]
    [InlineData("index.html=0.4", "index.html=0.4 about/index.html=0.1", "")]
    [InlineData("index.html=0", "index.html=0.01 old/index.html=0.3 new/index.html=0.8", "new")]
    [InlineData("index.html=0 clone/index.html=0.9", "index.html=0 clone/index.html=0.9", "clone")]
    [InlineData("index.html=0", "package.json=broken app/App.csproj=0.9", "app")]
    public async Task The_best_project_counts_where_the_top_is_blank_broken_or_still_the_starter(
        string starter,
        string workspace,
        string folder
    )
    {
        var (chosen, _) = await SearchAsync(starter, workspace);

        Assert.Equal((folder, null), (chosen.Folder, chosen.Problem));
    }

    [Fact]
    public async Task A_clone_at_the_top_costs_one_test_however_many_pages_it_has()
    {
        var (_, tested) = await SearchAsync("index.html=0", "index.html=0.5 about/index.html=0.9 shop/index.html=0.9");

        Assert.Equal([""], tested);
    }

    [Theory]
    [InlineData("package.json=broken build/index.html=0.9", "")]
    [InlineData("index.html=0 clone/package.json=broken clone/index.html=0.9", "clone")]
    public async Task A_broken_build_is_not_hidden_by_a_blank_starter_or_by_old_pages(string workspace, string folder)
    {
        var (chosen, _) = await SearchAsync("index.html=0", workspace);

        Assert.Equal((folder, "broken"), (chosen.Folder, chosen.Problem));
    }

    [Fact]
    public async Task A_workspace_without_a_project_says_what_is_looked_for() =>
        Assert.StartsWith(
            "No clone was found. It needs an index.html",
            (await SearchAsync("index.html=0", "clone/home.html=1")).Chosen.Problem
        );

    [Fact]
    public async Task Work_that_is_no_project_beside_an_untouched_starter_is_told_why_it_scores_nothing() =>
        Assert.StartsWith(
            "The starter's files are unchanged",
            Assert.Single((await SearchAsync("index.html=0", "index.html=0 clone/home.html=1")).Chosen.Warnings)
        );

    [Theory]
    [InlineData("""{ "build": "vite build", "start": "NODE_ENV=production node server.js" }""", "npm start", true)]
    [InlineData("""{ "build": "react-scripts build", "start": "react-scripts start" }""", "npm start", false)]
    [InlineData("""{ "build": "vite build", "dev": "node dev.js" }""", "npm run dev", false)]
    [InlineData("""{ "dev": "nodemon app.js" }""", "npm run dev", true)]
    [InlineData("{}", "node server.js", true)]
    public void A_projects_own_server_is_told_from_a_development_tool(string scripts, string command, bool isOwnProgram)
    {
        var server = NodeServer.Of(
            new SourceTree([FileOf("package.json", $$"""{ "scripts": {{scripts}} }"""), FileOf("server.js", "")])
        )!;

        Assert.Equal((command, isOwnProgram), (string.Join(' ', server.Command), server.IsOwnProgram));
    }

    private static SourceFile FileOf(string path, string text) => new(path, Encoding.UTF8.GetBytes(text));

    private static SourceTree TreeOf(string files) =>
        new([.. files.Split(' ').Select(file => file.Split('=')).Select(file => FileOf(file[0], file[1]))]);

    private static async Task<(ProjectTest Chosen, List<string> Tested)> SearchAsync(string starter, string workspace)
    {
        var (tree, tested) = (TreeOf(workspace), new List<string>());
        Task<ProjectTest> TestAsync(CloneProject project)
        {
            tested.Add(project.Folder);
            var (test, outcome) = (
                new ProjectTest(project.Folder, new OutputTail()),
                Encoding.UTF8.GetString(tree.Find(project.File)!)
            );
            return Task.FromResult(
                double.TryParse(outcome, CultureInfo.InvariantCulture, out var score)
                    ? test with
                    {
                        Summaries = [SummaryOf(score)],
                    }
                    : test with
                    {
                        Problem = outcome,
                    }
            );
        }

        return (await new CloneSearch(tree, TreeOf(starter), TestAsync).RunAsync(), tested);
    }

    private static Summary SummaryOf(double score) =>
        new()
        {
            ScoringVersion = 1,
            Status = RunStatus.Success,
            Score = score,
            Fidelity = score,
            SsimScore = score,
            SourceRecording = "",
            StartedAt = default,
            CompletedAt = default,
            StepsTotal = 0,
            StepsCompleted = 0,
            StepsSkipped = 0,
            StepsFailed = 0,
            SkippedSteps = [],
            Assertions = [],
        };
}
