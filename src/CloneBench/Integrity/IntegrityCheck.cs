using System.Text;
using CloneBench.Browsing;
using CloneBench.Capture;
using CloneBench.Common;
using CloneBench.Findings;
using CloneBench.Findings.Matching;
using CloneBench.Imaging;
using CloneBench.Recordings;
using CloneBench.Serving;

namespace CloneBench.Integrity;

/// <summary>Saves a PNG beside an assertion's screenshots, and returns its path within the report.</summary>
internal delegate string SaveImage(int assertion, string kind, byte[] png);

/// <summary>Gathers the evidence of one run.</summary>
/// <param name="recording">What the clone is tested against.</param>
/// <param name="site">The clone.</param>
/// <param name="saveImage">Keeps a picture of evidence in the report.</param>
/// <param name="scale">Image pixels for each CSS pixel.</param>
internal sealed class IntegrityCheck(Recording recording, Site site, SaveImage saveImage, double scale)
{
    private const long MaxDomBytes = 256 << 20;

    private readonly PastedScreenshotCheck _paste = new(recording, scale);
    private readonly List<Evidence> _evidence = [];

    public OriginWatch Origin { get; } = new(recording, site.Url);

    public IntegrityReport Report => IntegrityReport.Of([.. _evidence, .. Origin.Evidence]);

    /// <summary>Call while the tab stands as <paramref name="subject"/> shows it.</summary>
    public async Task InspectAsync(Tab tab, Assertion assertion, Picture reference, Picture subject, StyleSnapshot? expected)
    {
        // A public site at its own address is not a clone of itself. A port of this machine can be anyone's.
        if (Origin.IsAtSource && !site.Url.IsLoopback)
            return;
        await using var processes = await RendererSessions.OfAsync(tab);
        var page = await processes.ReadAsync();

        var png = await processes.ShootWithoutTextAsync(new Box(0, 0, subject.Width / scale, subject.Height / scale));
        using var withoutText = Picture.Decode(png, "The clone's screenshot");
        var scene = expected is null
            ? null
            : new PageTree(expected, new Box(0, 0, reference.Width / scale, reference.Height / scale));
        if (await _paste.FindAsync(tab, page, scene, (reference, subject, withoutText)) is { } pasted)
        {
            var path = saveImage(assertion.Number, "without-text", png);
            Add(assertion, pasted with { ImagePath = path });
        }

        if (await CopiedMarkupAsync(tab, assertion, page, expected) is { } copied)
            Add(assertion, copied);
    }

    private async Task<Evidence?> CopiedMarkupAsync(Tab tab, Assertion assertion, DrawnPage page, StyleSnapshot? expected)
    {
        var path = Path.Combine(RecordedSnapshot.FolderOf(assertion), "dom.html");
        if (
            !File.Exists(path)
            || CopiedMarkupCheck.Copying(
                Encoding.UTF8.GetString(Disk.ReadBytes(path, MaxDomBytes)),
                await PageSource.DocumentAsync(tab),
                page.StartTags
            )
                is not { } how
        )
            return null;
        // Through any other server, the original's own files would be a proxy's.
        if (
            (site.IsFolder || Origin.IsAtSource)
            && expected?.SourceHash is { } original
            && original == await PageSource.HashAsync(tab)
        )
            return null;
        return new Evidence(EvidenceKind.Markup, $"{how} {Path.GetRelativePath(recording.Folder, path).Replace('\\', '/')}.")
        {
            Url = tab.Page.Url,
        };
    }

    // A page that moves is inspected again. What was seen once stays.
    private void Add(Assertion assertion, Evidence evidence)
    {
        _evidence.RemoveAll(known => known.Kind == evidence.Kind && known.ScreenshotIndex == assertion.Number);
        _evidence.Add(evidence with { ScreenshotIndex = assertion.Number });
    }
}
