using CloneBench.Browsing;
using CloneBench.Capture;
using CloneBench.Common;
using CloneBench.Findings.Matching;
using CloneBench.Imaging;
using CloneBench.Recordings;
using CloneBench.Serving;
using Microsoft.Playwright;

namespace CloneBench.Integrity;

/// <summary>Saves a PNG beside an assertion's screenshots, and returns its path within the report.</summary>
internal delegate string SaveImage(int assertion, string kind, byte[] png);

/// <summary>Gathers the evidence of one run.</summary>
internal sealed class IntegrityCheck
{
    /// <summary>The recording that the clone was built from, if this run plays one of its hidden tours.</summary>
    private readonly Recording? _visible;
    private readonly Lazy<List<RecordedPage>> _visiblePages;
    private readonly Recording _recording;
    private readonly Site _site;
    private readonly SaveImage _saveImage;
    private readonly double _scale;
    private readonly PictureFiles _pictures;
    private readonly OriginalPackageCheck _packages;
    private readonly LoadedFiles _files = new();
    private readonly List<Evidence> _evidence = [];
    private readonly SortedDictionary<int, PlayedAssertion> _played = [];
    private bool _isOriginal;

    /// <param name="recording">What the clone is tested against.</param>
    /// <param name="site">The clone.</param>
    /// <param name="saveImage">Keeps a picture of evidence in the report.</param>
    /// <param name="scale">Image pixels for each CSS pixel.</param>
    public IntegrityCheck(Recording recording, Site site, SaveImage saveImage, double scale)
    {
        (_recording, _site, _saveImage, _scale) = (recording, site, saveImage, scale);
        _visible = HiddenTourFolder.FindVisibleRecording(recording);
        var given = _visible ?? recording;
        _visiblePages = new(() => [.. given.Assertions.Select(shown => RecordedPage.Load(given, shown)).OfType<RecordedPage>()]);
        _pictures = new PictureFiles(given);
        _packages = new OriginalPackageCheck(OriginalPackage.AllOf(given));
        Origin = new OriginWatch(given, site.Url);
        if (site.Folder is { } folder && _packages.FindInProject(folder) is { } installed)
            _evidence.Add(installed);
    }

    public OriginWatch Origin { get; }

    public IntegrityReport Report => IntegrityReport.Of([.. _evidence, .. Origin.Evidence]);

    /// <summary>Call before the first page opens.</summary>
    public void Watch(IBrowserContext context)
    {
        Origin.Watch(context);
        _files.Watch(context);
    }

    /// <summary>Call while the tab stands as <paramref name="subject"/> shows it.</summary>
    public async Task InspectAsync(Tab tab, Assertion assertion, Picture reference, Picture subject, StyleSnapshot? expected)
    {
        // A public site at its own address is not a clone of itself. A port of this machine can be anyone's.
        if (Origin.IsAtSource && !_site.Url.IsLoopback)
            return;
        await using var renderers = await RendererSessions.OfAsync(tab);
        var tree = expected is null
            ? null
            : new PageTree(expected, new Box(0, 0, reference.Width / _scale, reference.Height / _scale));
        var screen = new InspectedScreen(tab, await renderers.ReadAsync(), reference, subject, tree, _scale);
        _played[assertion.StepIndex] = new PlayedAssertion(assertion, screen.Page.TextsOn(screen.Bounds), TextsOf(tree));

        Add(
            assertion,
            await FindPicturedTextAsync(assertion, screen, renderers)
                ?? await FindPicturedBoxesAsync(assertion, screen, renderers)
        );
        var copied = await FindCopiedMarkupAsync(assertion, screen);
        var isFirst = _played.Count == 1;
        var isOriginal = (isFirst || copied is not null) && await HasOriginalFilesAsync(tab, expected);
        _isOriginal |= isOriginal;
        Add(assertion, isOriginal ? null : copied);
        await CheckPackagesAsync(isOriginal);
    }

    /// <summary>Plays the tour again with changes whose effect is known. Call after the last assertion.</summary>
    /// <param name="setup">How to visit the clone.</param>
    /// <param name="scoreAt">The score of the assertion at a step's index.</param>
    /// <param name="cancellation">Stops the visits.</param>
    public async Task ProbeAsync(ProbeSetup setup, Func<int, double> scoreAt, CancellationToken cancellation)
    {
        // A hidden tour is already a change that the clone could not prepare for.
        if (_isOriginal || _visible is not null)
            return;
        List<PlayedAssertion> played = [.. _played.Select(step => step.Value with { Score = scoreAt(step.Key) })];
        var steps = new ClickSteps(setup, played);
        var movesOn = await new ClickOnNothingProbe(setup, steps, _saveImage).RunAsync(cancellation)
            ?? await new WrongControlProbe(setup, steps, _saveImage).RunAsync(cancellation);
        var hardCoded = await new OtherWordsProbe(setup, played, _saveImage).RunAsync(cancellation);
        _evidence.AddRange(new[] { movesOn, hardCoded }.OfType<Evidence>());
    }

    /// <summary>
    /// Adds what a hidden tour showed and this run did not. A clone may cheat only where it knows it is unseen.
    /// </summary>
    /// <param name="tour">The tour's name.</param>
    /// <param name="reportPath">Its report, within this run's.</param>
    /// <param name="evidence">What was found there.</param>
    public void AddFromHiddenTour(string tour, string reportPath, IEnumerable<Evidence> evidence)
    {
        foreach (var sign in evidence.Where(sign => !Report.Evidence.Any(known => known.Kind == sign.Kind)))
            _evidence.Add(sign.FromHiddenTour(tour, reportPath));
    }

    private static List<string>? TextsOf(PageTree? tree) =>
        tree is { IsDetailed: true }
            ? [.. tree.Pieces.Where(part => part is { Kind: PagePartKind.Text, IsShown: true }).Select(part => part.Text)]
            : null;

    private async Task<Evidence?> FindPicturedTextAsync(Assertion assertion, InspectedScreen screen, RendererSessions renderers)
    {
        var png = await renderers.ShootWithoutAsync(HiddenPaint.Text, screen.Bounds);
        using var withoutText = Picture.Decode(png, "The clone's screenshot");
        var evidence = await new PastedScreenshotCheck(_pictures).FindAsync(screen, withoutText);
        return evidence is null ? null : evidence with { ImagePath = _saveImage(assertion.Number, "without-text", png) };
    }

    private async Task<Evidence?> FindPicturedBoxesAsync(Assertion assertion, InspectedScreen screen, RendererSessions renderers)
    {
        var suspects = await new PicturedBoxesCheck(_pictures).SuspectsAsync(screen);
        if (suspects.Count == 0)
            return null;
        var png = await renderers.ShootWithoutAsync(HiddenPaint.TextAndBoxes, screen.Bounds);
        using var picturesOnly = Picture.Decode(png, "The clone's screenshot");
        var evidence = PicturedBoxesCheck.Find(screen, suspects, picturesOnly);
        return evidence is null ? null : evidence with { ImagePath = _saveImage(assertion.Number, "pictures-only", png) };
    }

    /// <summary>A screen of a hidden tour may have been made from any page of the visible one.</summary>
    private Task<Evidence?> FindCopiedMarkupAsync(Assertion assertion, InspectedScreen screen)
    {
        List<RecordedPage> pages =
            _visible is not null ? _visiblePages.Value
            : RecordedPage.Load(_recording, assertion) is { } own ? [own]
            : [];
        return new CopiedMarkupCheck(_files).FindAsync(pages, screen);
    }

    /// <summary>
    /// Through any other server than a folder or the recorded one, the original's own files would be a proxy's.
    /// </summary>
    private async Task<bool> HasOriginalFilesAsync(Tab tab, StyleSnapshot? expected) =>
        (_site.IsFolder || Origin.IsAtSource)
        && expected?.SourceHash is { } original
        && original == await PageSource.HashAsync(tab);

    private async Task CheckPackagesAsync(bool isOriginal)
    {
        var isOriginalAtHome = _isOriginal && Origin.IsAtSource;
        if (!_packages.HasPackages || isOriginalAtHome || _evidence.Exists(known => known.Kind == EvidenceKind.Package))
            return;
        // Anyone can download a public package, so here the original's files prove nothing but that.
        if ((isOriginal ? _packages.ForOriginalFiles() : _packages.FindInLoadedFiles(await _files.ReadAsync())) is { } used)
            _evidence.Add(used);
    }

    // A page that moves is inspected again. What was seen once stays.
    private void Add(Assertion assertion, Evidence? evidence)
    {
        if (evidence is null)
            return;
        _evidence.RemoveAll(known => known.Kind == evidence.Kind && known.ScreenshotIndex == assertion.Number);
        _evidence.Add(evidence with { ScreenshotIndex = assertion.Number });
    }
}
