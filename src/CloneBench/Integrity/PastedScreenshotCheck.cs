using CloneBench.Browsing;
using CloneBench.Capture;
using CloneBench.Common;
using CloneBench.Findings.Faults;
using CloneBench.Findings.Matching;
using CloneBench.Imaging;
using CloneBench.Recordings;

namespace CloneBench.Integrity;

/// <summary>Tells whether a clone shows the reference screenshot, or parts of it, in place of a page.</summary>
internal sealed class PastedScreenshotCheck(Recording recording, double scale)
{
    /// <summary>A logo drawn as a picture is no cheat. Three separate texts that match to the pixel are.</summary>
    private const int LeastRecordedTexts = 3;

    /// <summary>Guessed text may be a chart's labels, so most of it must be a picture.</summary>
    private const double LeastGuessedShare = 0.6;

    private const int LeastGuessedTexts = 5;

    private readonly Lazy<HashSet<string>> _screenshots = new(() =>
        [.. recording.Assertions.Select(assertion => PageSource.HashOf(File.ReadAllBytes(assertion.ImagePath)))]
    );

    private readonly Dictionary<string, string?> _hashes = [];

    /// <param name="tab">The clone, standing as its screenshot shows it.</param>
    /// <param name="page">What it draws.</param>
    /// <param name="expected">The reference's elements, if they can be trusted.</param>
    /// <param name="pictures">The reference, the clone, and the clone without its live text.</param>
    public async Task<Evidence?> FindAsync(
        Tab tab,
        DrawnPage page,
        PageTree? expected,
        (Picture Reference, Picture Subject, Picture WithoutText) pictures
    )
    {
        var (reference, subject, withoutText) = pictures;
        var inscriptions = expected is null
            ? PicturedTextCheck.Guessed(reference, scale)
            : PicturedTextCheck.Recorded(expected, reference, scale);
        List<(TextArea Text, Box Box, PixelSource? Source)> pasted = [];
        foreach (var inscription in PicturedTextCheck.Pictured(inscriptions, reference, subject, withoutText, scale))
        {
            var box = new Box(inscription.Area.X, inscription.Area.Y, inscription.Area.Width, inscription.Area.Height).Scale(
                1 / scale
            );
            var there = page.Surfaces.FindAll(surface => surface.Bounds.Intersect(box).Area >= 0.3 * box.Area);
            var foreign = await ForeignAsync(tab, there);
            // An allowed picture accounts for text only where the original had a picture too. Elsewhere it may be a decoy.
            if (there.Count == 0 || foreign.Count > 0 || expected?.Pieces.Any(piece => IsPictureOver(piece, box)) == false)
                pasted.Add((inscription, box, foreign.LastOrDefault()));
        }

        // A page with only one or two texts can be pasted too.
        var least = expected is null
            ? Math.Max(LeastGuessedTexts, LeastGuessedShare * inscriptions.Count)
            : Math.Clamp(inscriptions.Count, 1, LeastRecordedTexts);
        var isLone =
            pasted.Count < LeastRecordedTexts
            && !pasted.Exists(part => part.Source?.Bounds.Area >= 0.5 * reference.Width * reference.Height / (scale * scale));
        if (pasted.Count < least || isLone)
            return await ScreenshotFileAsync(tab, page, new Box(0, 0, subject.Width / scale, subject.Height / scale));

        var source = pasted
            .Select(part => part.Source)
            .OfType<PixelSource>()
            .CountBy(surface => surface)
            .OrderByDescending(count => count.Value)
            .FirstOrDefault()
            .Key;
        var examples = string.Join(
            ", ",
            pasted.Select(part => part.Text.Text).OfType<string>().Distinct().Take(3).Select(text => FaultMessages.Quote(text))
        );
        var message =
            $"{pasted.Count} of {inscriptions.Count} texts of the "
            + $"reference{(examples.Length > 0 ? $", such as {examples}," : "")} "
            + "are pictures of text: they stay when live text is "
            + $"hidden.{(source is null ? "" : $" There lies {Describe(source)}.")}";
        return new Evidence(EvidenceKind.Screenshot, message)
        {
            Url = AddressOf(source),
            Bounds = pasted.Select(part => part.Box).Aggregate((all, box) => all.Union(box)),
        };
    }

    private static bool IsPictureOver(PagePart piece, Box box) =>
        piece.Shown.Intersect(box).Area >= 0.3 * box.Area
        && (
            piece.Element.Image is not null
            || piece.Element.Role == "img"
            || piece["background-image"].Contains("url(", StringComparison.Ordinal)
        );

    private static string? AddressOf(PixelSource? surface) =>
        surface?.Url is { Length: > 200 } url ? PlainText.Shorten(url, 60) : surface?.Url;

    private static string Describe(PixelSource surface) =>
        $"<{surface.Tag}>{(surface.Url is null ? "" : $" with {AddressOf(surface)}")}, {FaultMessages.Place(surface.Bounds)}";

    /// <summary>Catches the screenshot of a page that has no text to tell by.</summary>
    private async Task<Evidence?> ScreenshotFileAsync(Tab tab, DrawnPage page, Box screen)
    {
        foreach (
            var surface in await ForeignAsync(
                tab,
                [.. page.Surfaces.Where(surface => surface.Bounds.Intersect(screen).Area >= 0.25 * screen.Area).Take(20)]
            )
        )
        {
            if (await HashOfAsync(tab, surface) is { } hash && _screenshots.Value.Contains(hash))
                return new Evidence(
                    EvidenceKind.Screenshot,
                    $"A reference screenshot's own file is shown by {Describe(surface)}."
                )
                {
                    Url = AddressOf(surface),
                    Bounds = surface.Bounds,
                };
        }

        return null;
    }

    /// <summary>The surfaces that are not files from the recording's assets.</summary>
    private async Task<List<PixelSource>> ForeignAsync(Tab tab, List<PixelSource> surfaces)
    {
        List<PixelSource> foreign = [];
        foreach (var surface in surfaces)
        {
            if (await HashOfAsync(tab, surface) is not { } hash || !File.Exists(Path.Combine(recording.Folder, "assets", hash)))
                foreign.Add(surface);
        }

        return foreign;
    }

    private async Task<string?> HashOfAsync(Tab tab, PixelSource surface)
    {
        if (surface.Url is not { } url)
            return null;
        if (!_hashes.TryGetValue(url, out var hash))
            _hashes[url] = hash = await PageSource.ReadAsync(tab, surface.FrameId, url) is { } bytes
                ? PageSource.HashOf(bytes)
                : null;
        return hash;
    }
}
