using CloneBench.Agents.Host;
using CloneBench.Agents.Sandboxes;
using CloneBench.Agents.Snapshots;
using CloneBench.Agents.TrialData;
using CloneBench.Common;
using CloneBench.Recordings;
using CloneBench.Results;

namespace CloneBench.Agents.Verifying;

/// <summary>Builds one project of a snapshot, starts its server if it has one, and tests it. One call at a time.</summary>
internal sealed class ProjectTester(Trial trial, Sandbox sandbox, PackageInstaller packages, RecordingSet recordings)
{
    private const string TooSlow = "The pages kept the browser busy until the test's time limit.";

    private readonly UntrustedFolder _built = new(Path.Combine(trial.Folder.Scratch, "snapshot"));

    /// <exception cref="CloneBenchException">
    /// The fault is ours or the machine's, and must not cost the agent its score.
    /// </exception>
    public async Task<ProjectTest> TestAsync(
        SourceTree tree,
        CloneProject project,
        TestRequest request,
        CancellationToken cancellation
    )
    {
        var test = new ProjectTest(project.Folder, new OutputTail());
        await UntrustedFolder.DeleteAsync(_built.Root, cancellation);
        var built = await new SiteBuilder(trial, sandbox, packages, _built, test.Log).BuildAsync(tree, project, cancellation);
        if (built.Problem is not null)
            return test with { Problem = built.Problem };

        var scorer = new SiteScorer(trial, sandbox, recordings, request);
        if (built.Server is { } server)
        {
            var served = await TestServerAsync(test, server, scorer, request, cancellation);
            if (served.Problem is null || built.Pages is null)
                return served;
            test = test with { Warnings = [$"{served.Problem} Its pages were served without it."] };
        }

        var summaries = await scorer.ScorePagesAsync(_built.Root, built.Pages!, cancellation);
        return test with { Summaries = summaries, Problem = summaries is null ? TooSlow : null };
    }

    /// <summary>Each recording gets a new server, so that what one typed does not show in the next.</summary>
    private async Task<ProjectTest> TestServerAsync(
        ProjectTest test,
        ServerCommand command,
        SiteScorer scorer,
        TestRequest request,
        CancellationToken cancellation
    )
    {
        List<Summary> summaries = [];
        foreach (var recording in RecordingLocation.FindAll(request.Recordings.Host))
        {
            await using var server = new CloneServer(trial, sandbox, command);
            if (await server.StartAsync(_built.Root, scorer.Limit, test.Log, cancellation) is { } problem)
                return test with { Problem = problem };
            if (
                await scorer.ScoreServerAsync(
                    server,
                    Path.GetRelativePath(request.Recordings.Host, recording.Folder),
                    cancellation
                )
                is not { } scored
            )
                return test with { Problem = TooSlow };
            if (server.HasStopped)
                test = test with { Warnings = [$"{command.Name} stopped during the test: {test.Log.Gist}"] };
            // Tested alone, a recording such as shop/phone is named after its own folder.
            summaries.AddRange(scored.Select(summary => summary with { SourceRecording = recording.Name }));
        }

        return test with
        {
            Summaries = summaries,
            Server = command.Name,
        };
    }
}
