using CloneBench.Browsing;
using CloneBench.Capture;
using CloneBench.Common;
using CloneBench.Recordings;
using CloneBench.Replay;
using CloneBench.Reports;

namespace CloneBench.Running;

/// <summary>
/// Keeps what a recording would hold of each screenshot that fails, so that <c>approve</c> needs no running site.
/// Nothing is written before the run ends, because a secret may come to light after the page that shows it.
/// </summary>
internal sealed class SubjectSnapshots
{
    private readonly BrowserSession _session;
    private readonly UrlMap _urls;
    private readonly AssetCollector _assets;
    private readonly SessionSecrets _secrets = new();
    private readonly SecretCollector _secretCollector;
    private readonly Dictionary<int, Taken> _taken = [];

    public SubjectSnapshots(BrowserSession session, Recording recording, UrlMap urls)
    {
        (_session, _urls) = (session, urls);
        _assets = new AssetCollector(session.Context, readsAtOnce: false);
        _secretCollector = new SecretCollector(session, _secrets);
        _secrets.AddFrom(urls.Site.AbsoluteUri);
        var actions = recording.Screenplay.Steps.SelectMany(step => step.Actions ?? []);
        foreach (var action in actions.SelectMany(action => action.WithAlternatives()))
        {
            if (action.ValueEnv is { } variable)
                _secrets.Add(Environment.GetEnvironmentVariable(variable) ?? "");
        }
    }

    /// <summary>Call while the page stands as its screenshot shows it. A later call replaces an earlier one.</summary>
    public async Task TakeAsync(Assertion assertion, MaskMeasurer masks, CancellationToken cancellation)
    {
        try
        {
            _taken[assertion.Number] = await _session.WatchAsync(ReadPageAsync(assertion, masks), cancellation);
        }
        catch (Exception error) when (error is PageScriptException or PageLostException || BrowserFault.Is(error))
        {
            _session.Log.Note(
                $"No snapshot was kept for approving assertion {assertion.Number}: {BrowserFault.Describe(error)}."
            );
        }
    }

    /// <summary>For an assertion whose scored screenshot shows another moment than its snapshot.</summary>
    public void Drop(Assertion assertion) => _taken.Remove(assertion.Number);

    public void Save(ReportFolder report)
    {
        var scale = _session.Options.Environment.DeviceScale;
        foreach (var (number, (snapshot, fields, step)) in _taken)
        {
            var folder = report[ReportFolder.SnapshotFolder(number)];
            snapshot.Without(_secrets).Save(folder, report["assets"]);

            var shown = snapshot.BoxesShowing(_secrets, fields, step.FullPage == true);
            List<Region> regions = [.. (step.DynamicRegions ?? []).Union(shown.Select(box => Region.OverSecret(box, scale)))];
            var approved = step with { DynamicRegions = regions.Count > 0 ? regions : null };
            Json.Save(Path.Combine(folder, ReportFolder.StepFileName), new Screenplay { Steps = [approved] });
        }
    }

    private async Task<Taken> ReadPageAsync(Assertion assertion, MaskMeasurer masks)
    {
        var snapshot = (await PageSnapshot.TakeAsync(_session.Tab, _assets)).WithText(_urls.OnSource);
        _secrets.AddFrom(snapshot.Dom);
        var fields = await _secretCollector.LookAsync();
        return new Taken(snapshot, fields, await masks.FitToThisPageAsync(assertion.Step));
    }

    /// <summary>
    /// A snapshot with its secrets still in it, what its fields show, and its step with the masks of this page.
    /// </summary>
    private sealed record Taken(PageSnapshot Snapshot, IReadOnlyList<VisibleText> Fields, Step Step);
}
