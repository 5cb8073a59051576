using CloneBench.Browsing;
using CloneBench.Serving;

namespace CloneBench.Authoring.Exploring;

/// <summary>From an address to a folder of findings and recordings.</summary>
internal static class Exploration
{
    /// <summary>An interruption still leaves the report of what was found until then.</summary>
    /// <exception cref="CloneBenchException">The site cannot be opened or the folder cannot be written.</exception>
    public static async Task<ExplorationReport> RunAsync(
        string url,
        string outputDir,
        ExploreOptions options,
        BrowserPool browsers,
        CancellationToken cancellation
    )
    {
        await using var site = await Site.OpenAsync(url, cancellation);
        options = options with { Login = site.Login };
        var shownUrl = Site.WithoutLogin(url);
        var folder = new ExplorationFolder(outputDir);
        var walk = await new Explorer(browsers, site.Url, options).WalkAsync(cancellation);
        var report = ExplorationReport.Of(shownUrl, walk, []);
        folder.WriteWalk(report, walk, options.Environment);
        cancellation.ThrowIfCancellationRequested();

        options.Progress?.Invoke("Planning the tours.");
        var tours = await PlanToursAsync(walk, options, browsers, cancellation);
        folder.RemoveTours();
        var recorder = new TourRecorder(url, site.IsFolder, walk, options);
        try
        {
            await recorder.RecordAsync(tours, folder, cancellation);
        }
        finally
        {
            folder.WriteReport(report = ExplorationReport.Of(shownUrl, walk, recorder.Recorded));
        }

        return report;
    }

    public static Task<List<PlannedTour>> PlanToursAsync(
        ExplorationResult walk,
        ExploreOptions options,
        BrowserPool browsers,
        CancellationToken cancellation
    ) =>
        new TourPlanner(walk.Map, walk.Policy.Site).PlanAsync(async tour =>
        {
            await using var runner = await MoveRunner.OpenAsync(browsers, walk.Policy, options, alone: true, cancellation);
            return await runner.FollowAsync(tour, cancellation);
        });
}
