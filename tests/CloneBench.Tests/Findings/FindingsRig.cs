using CloneBench.Browsing;
using CloneBench.Capture;
using CloneBench.Common;
using CloneBench.Findings;
using CloneBench.Findings.Faults;
using CloneBench.Findings.Matching;
using CloneBench.Imaging;
using CloneBench.Recordings;
using CloneBench.Scoring;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Findings;

/// <summary>
/// One open page that is first the reference and then, changed, the clone. It saves loading a site for each fault.
/// </summary>
internal sealed class FindingsRig(Visit visit) : IAsyncDisposable
{
    private Picture? _reference;
    private StyleSnapshot? _expected;

    public Visit Visit => visit;

    public ImageComparison? Comparison { get; private set; }

    public IReadOnlyList<string> WrongWords { get; private set; } = [];

    /// <summary>Whether the reference has a snapshot, or only its pixels.</summary>
    public bool HasSnapshot { get; set; } = true;

    public IReadOnlyList<Box> Masks { get; set; } = [];

    /// <summary>The folder in which assets are looked for.</summary>
    public string RecordingFolder { get; set; } = AppContext.BaseDirectory;

    private Tab Tab => visit.Session.Tab;

    public static async Task<FindingsRig> OpenAsync(string folder) =>
        new(await Visit.ToAsync(folder, new SessionOptions(new BrowserEnvironment { Viewport = new(1280, 720) })));

    /// <summary>The findings of one small page against another.</summary>
    public async Task<IReadOnlyList<Finding>> CompareAsync(string original, string clone)
    {
        await ShowAsync(original);
        await KeepAsReferenceAsync();
        await ShowAsync(clone);
        return await FindingsAsync();
    }

    public Task ShowAsync(string html) =>
        visit.Session.Page.EvaluateAsync(
            "html => document.documentElement.setHTMLUnsafe(html)",
            $"<style>body {{ margin: 0; font: 16px/20px Arial }}</style>{html}"
        );

    public Task AppendCssAsync(string css) =>
        visit.Session.Page.EvaluateAsync(
            "css => { document.body.append(Object.assign(document.createElement('style'), { textContent: css })) }",
            css
        );

    public async Task KeepAsReferenceAsync()
    {
        _reference?.Dispose();
        _reference = await ShootAsync();
        var whole = await StyleSnapshot.TakeAsync(Tab, viewportOnly: false);
        var near = PageTree.Surroundings(new Box(0, 0, _reference.Width, _reference.Height));
        _expected = whole with { Elements = [.. whole.Elements.Where(element => element.Bounds.Intersect(near).Area > 0)] };
    }

    public async Task<IReadOnlyList<Finding>> FindingsAsync()
    {
        using var subject = await ShootAsync();
        var screens = new ScreenshotPair(_reference!, subject, Masks, 1);
        using var investigator = new Investigator(RecordingFolder);
        var snapshot = HasSnapshot ? _expected : null;
        var live = new LiveAssertion(Tab, screens, await PageTree.DescribeCloneAsync(Tab, screens.CloneScreen))
        {
            Recorded = snapshot,
            ReadWholeSnapshot = () => snapshot,
        };
        var observations = screens.AreAlike() ? Observations.None : await investigator.InvestigateAsync(live, wordsOnly: false);
        var options = new CompareOptions { Ignored = Masks };
        Comparison?.Dispose();
        (Comparison, WrongWords) = (ImageComparison.Of(_reference!, subject, options), observations.WrongWords);
        return new Diagnosis(screens, Comparison, options, observations).Findings();
    }

    /// <summary>Compares the page with the reference, without looking for findings. The caller disposes of the result.</summary>
    public async Task<ImageComparison> ScoreAsync()
    {
        using var subject = await ShootAsync();
        return ImageComparison.Of(_reference!, subject);
    }

    public async ValueTask DisposeAsync()
    {
        _reference?.Dispose();
        Comparison?.Dispose();
        await visit.DisposeAsync();
    }

    public async Task<Picture> ShootAsync()
    {
        var shot = await Tab.SendAsync("Page.captureScreenshot", new() { ["optimizeForSpeed"] = true });
        return Picture.Decode(shot.GetProperty("data").GetBytesFromBase64(), "screenshot");
    }
}
