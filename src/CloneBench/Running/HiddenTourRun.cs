using CloneBench.Browsing;
using CloneBench.Integrity;
using CloneBench.Recordings;
using CloneBench.Reports;
using CloneBench.Results;
using CloneBench.Serving;

namespace CloneBench.Running;

/// <summary>Plays a recording's hidden tours. Their reports go into a folder of the recording's own report.</summary>
internal sealed class HiddenTourRun(Recording recording, Site site, TestOptions options, ReportFolder report)
{
    public static string NoToursWarning(Recording recording) =>
        $"{recording.Name} has no hidden tours, so there is no hidden score. "
        + $"Add some with: clonebench record URL -o {recording.Folder} --hidden 3";

    public async Task<IReadOnlyList<HiddenTourScore>> RunAsync(
        IntegrityCheck? integrity,
        BrowserPool browsers,
        CancellationToken cancellation
    )
    {
        var tourOptions = options with { ReportDirectory = report[HiddenTourFolder.Name], Hidden = false, Diagnose = false };
        List<HiddenTourScore> scores = [];
        foreach (var location in HiddenTourFolder.FindTours(recording.Folder))
        {
            var run = new TestRun(Recording.Load(location), site, tourOptions) { IsPartOfAnotherRun = true };
            var result = await run.RunAsync(browsers, cancellation);
            var reportPath = $"{HiddenTourFolder.Name}/{Path.GetFileName(result.ReportPath)}";
            scores.Add(new HiddenTourScore(location.Name, result.Score, result.Assertions.Count, reportPath));
            integrity?.AddFromHiddenTour(location.Name, reportPath, result.Summary.Integrity?.Evidence ?? []);
        }

        return scores;
    }
}
