using CloneBench.Findings.Matching;

namespace CloneBench.Findings.Faults;

/// <summary>Two matched pages and their screenshots: all that faults are read from.</summary>
internal sealed record MatchedPages(
    PageTree Expected,
    PageTree Actual,
    OrderedDictionary<PagePart, MatchedPair> Pairs,
    ScreenshotPair Screens
)
{
    /// <summary>Where the parts without a twin would be on the other page.</summary>
    public PositionPredictor Predictor => field ??= new PositionPredictor(Expected, Actual);

    public IReadOnlyList<TextGroup> DifferingTexts => field ??= TextGroup.AllIn(Expected, Actual, Predictor);

    public static MatchedPages Of(PageTree expected, PageTree actual, ScreenshotPair screens)
    {
        PageMatcher.Match(expected, actual);
        return new MatchedPages(expected, actual, MatchedPair.AllIn(actual), screens);
    }

    /// <summary>Causes that styles and content show come first, because the later searches skip what those explain.</summary>
    public List<Fault> Faults()
    {
        List<Fault> faults =
        [
            .. new ContentFaults(this).Find(),
            .. new FontFaults(this).Find(),
            .. PaintFaults.Find(this),
            .. SpacingFaults.Find(this),
            .. SizeFaults.Find(this),
        ];
        faults.AddRange(PictureFaults.Find(this, faults));
        return [.. faults, .. PositionFaults.Find(this, faults)];
    }
}
