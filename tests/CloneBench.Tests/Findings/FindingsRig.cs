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
    private Picture? _subject;
    private StyleSnapshot? _expected;

    public Visit Visit => visit;

    public ImageComparison? Comparison { get; private set; }

    public IReadOnlyList<string> WrongWords { get; private set; } = [];

    /// <summary>Whether the reference has a snapshot, or only its pixels.</summary>
    public bool HasSnapshot { get; set; } = true;

    public IReadOnlyList<Box> Masks { get; set; } = [];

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

    /// <summary>Compares the page with the reference. The result is valid until the next call.</summary>
    public async Task<ImageComparison> ScoreAsync()
    {
        _subject?.Dispose();
        Comparison?.Dispose();
        _subject = await ShootAsync();
        return Comparison = ImageComparison.Of(_reference!, _subject, new CompareOptions { Ignored = Masks });
    }

    public async Task<IReadOnlyList<Finding>> FindingsAsync()
    {
        await ScoreAsync();
        return await FindingsOfLastScoreAsync();
    }

    public async Task<IReadOnlyList<Finding>> FindingsOfLastScoreAsync()
    {
        var screens = new ScreenshotPair(_reference!, _subject!, Masks, 1);
        using var investigator = new Investigator(AppContext.BaseDirectory);
        var snapshot = HasSnapshot ? _expected : null;
        var live = new LiveAssertion(Tab, screens, await PageTree.DescribeCloneAsync(Tab, screens.CloneScreen))
        {
            Recorded = snapshot,
            ReadWholeSnapshot = () => snapshot,
        };
        var observations = screens.AreAlike() ? Observations.None : await investigator.InvestigateAsync(live, wordsOnly: false);
        WrongWords = observations.WrongWords;
        return new Diagnosis(screens, Comparison!, new CompareOptions { Ignored = Masks }, observations).Findings();
    }

    public async ValueTask DisposeAsync()
    {
        _reference?.Dispose();
        _subject?.Dispose();
        Comparison?.Dispose();
        await visit.DisposeAsync();
    }

    public async Task<Picture> ShootAsync()
    {
        var shot = await Tab.SendAsync("Page.captureScreenshot", new() { ["optimizeForSpeed"] = true });
        return Picture.Decode(shot.GetProperty("data").GetBytesFromBase64(), "screenshot");
    }
}
