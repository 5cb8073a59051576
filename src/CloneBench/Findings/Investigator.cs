using CloneBench.Browsing;
using CloneBench.Capture;
using CloneBench.Common;
using CloneBench.Findings.Assets;
using CloneBench.Findings.Faults;
using CloneBench.Findings.Matching;
using CloneBench.Findings.Pixels;
using CloneBench.Findings.Trials;

namespace CloneBench.Findings;

/// <summary>An assertion whose screenshots differ, while the page still stands as its screenshot shows it.</summary>
/// <param name="Tab">The page.</param>
/// <param name="Screens">The two screenshots.</param>
/// <param name="Elements">The page's elements, from the last call of <see cref="PageTree.DescribeCloneAsync"/>.</param>
internal sealed record LiveAssertion(Tab Tab, ScreenshotPair Screens, StyleSnapshot Elements)
{
    /// <summary>The reference's snapshot as far as it lies near the screen, if it was not found to be stale.</summary>
    public StyleSnapshot? Recorded { get; init; }

    /// <summary>Reads all of the reference's snapshot, stale or not.</summary>
    public Func<StyleSnapshot?> ReadWholeSnapshot { get; init; } = () => null;

    public bool IsWholePage { get; init; }
}

/// <summary>Gathers what a run's findings need from the live page, one assertion after another.</summary>
internal sealed class Investigator(string recordingFolder) : IDisposable
{
    /// <summary>The most screenshots for the fixes of one assertion: those from a snapshot, then those from pixels.</summary>
    private const int SnapshotShots = 6,
        FurtherShots = 3;

    /// <summary>
    /// Beside an exact snapshot, pixels are searched only if it leaves this share of the difference unexplained.
    /// </summary>
    private const double LeastShareToSearch = 0.3;

    private readonly HashSet<string> _knownFixes = [];
    private readonly ShotMemory _shots = new();
    private readonly RecordedAssets _assets = new(recordingFolder);

    /// <summary>Notes the fixes that helped, so that later assertions repair the same faults in the same way.</summary>
    public void Remember(IEnumerable<Finding> findings) =>
        _knownFixes.UnionWith(findings.Select(finding => finding.Fix).OfType<string>());

    /// <param name="assertion">The assertion.</param>
    /// <param name="wordsOnly">Whether to look only for wrong words, which needs no trial.</param>
    public async Task<Observations> InvestigateAsync(LiveAssertion assertion, bool wordsOnly)
    {
        VerboseLog.Write("The screenshot differs from its reference. Looking for the causes.");
        var (tab, screens) = (assertion.Tab, assertion.Screens);
        var clone = new PageTree(assertion.Elements, screens.CloneScreen);
        using var pixels = new PixelPair(screens);
        var expected = assertion.Recorded is { FormatVersion: not null } recorded ? new PageTree(recorded, screens.Screen) : null;
        LocatedClone? located = null;
        if (expected is null || SnapshotCheck.IsPlainlyStale(expected, screens.Reference, screens.Scale))
        {
            var whole = assertion.ReadWholeSnapshot();
            located = whole is null && wordsOnly ? null : await LocatedClone.FindAsync(tab, clone, pixels);
            expected = whole is null ? null : new PageTree(StaleSnapshot.LineUp(whole, located!), screens.Screen);
        }

        var pages =
            expected is { Pieces.Count: > 1 } && clone.Pieces.Count > 1 ? MatchedPages.Of(expected, clone, screens) : null;
        var wrongWords = pages is null ? [] : await new WordCheck(pages, pixels).FindAsync(tab);
        var observations = new Observations
        {
            WrongWords = wrongWords.ConvertAll(group => FaultMessages.OtherText(group.ExpectedText, group.ActualText)),
        };
        if (wordsOnly)
            return observations;

        var loss = LossMap.Estimated(screens);
        var (candidates, pushedByMasked) = pages is null ? ([], []) : SnapshotCandidates.Find(pages, loss);
        await using var page = new TrialPage(tab, clone, assertion.IsWholePage);
        var trials = new FixTrials(page, screens, _shots);
        if (located is null)
        {
            await trials.TryAsync(WithFix(candidates, loss), SnapshotShots);
            var explained = candidates.Where(candidate => candidate.Finding.Fix is null).SelectMany(candidate => candidate.Areas);
            if (trials.ShareLeftOutside(explained.Concat(pushedByMasked)) > LeastShareToSearch)
            {
                var guesses = await PixelCandidates.FindAsync(
                    await LocatedClone.FindAsync(tab, clone, pixels),
                    page,
                    _assets,
                    _knownFixes
                );
                await trials.TryAsync(WithFix(guesses, loss), FurtherShots);
            }
        }
        else
        {
            candidates = Merge(candidates, await PixelCandidates.FindAsync(located, page, _assets, _knownFixes), wrongWords);
            await trials.TryAsync(WithFix(candidates, loss), SnapshotShots + FurtherShots);
        }

        VerboseLog.Write($"Tried {trials.Done.Count} fixes in {trials.Done.DistinctBy(trial => trial.Png).Count()} screenshots.");
        return observations with
        {
            Tree = clone,
            WithoutFix = candidates.FindAll(candidate => candidate.Finding.Fix is null && !candidate.IsGuess),
            Trials = trials.Done,
            PushedByMasked = pushedByMasked,
            Displaced = pages is { Expected.IsDetailed: true } ? [.. SnapshotCandidates.DisplacedAreas(pages)] : [],
        };
    }

    public void Dispose() => _assets.Dispose();

    /// <summary>The candidates that have a fix, in the order in which to try them.</summary>
    private static IEnumerable<Candidate> WithFix(List<Candidate> candidates, LossMap loss) =>
        loss.Rank(ColourPairs.Join(candidates), candidate => (candidate.Areas, candidate.Weight))
            .Select(ranked => ranked.Item)
            .Where(candidate => candidate.Finding.Fix is not null);

    /// <summary>
    /// Joins the candidates of a doubtful snapshot with those from pixels. A trial vouches for those with a fix. One without
    /// is believed only where the pixels say the same, and then it takes their place, because it can name what is there.
    /// </summary>
    private static List<Candidate> Merge(List<Candidate> fromSnapshot, List<Candidate> fromPixels, List<TextGroup> wrongWords)
    {
        static bool Agree(Finding one, Finding other) =>
            one.Kind == other.Kind
            && one.Bounds.Intersect(other.Bounds).Area > 0.5 * Math.Min(one.Bounds.Area, other.Bounds.Area);

        // Such a snapshot has no tree, so a box may have been matched with one that holds several like it.
        static bool IsSameThing(Finding finding) =>
            finding.Kind != FindingKind.Resized
            || finding.Bounds.Overlap(finding.CloneBounds with { X = finding.Bounds.X, Y = finding.Bounds.Y }) > 0.55;

        var confirmed = fromSnapshot.FindAll(candidate =>
            candidate.Finding switch
            {
                { Kind: FindingKind.Text } text => wrongWords.Exists(group => group.ExpectedText == text.Expected),
                { Kind: FindingKind.Missing, Bounds: var box } missing => fromPixels.Exists(seen =>
                    seen.Finding.Expected is null && Agree(seen.Finding, missing) && seen.Finding.Bounds.Overlap(box) > 0.25
                ),
                _ => false,
            }
        );
        return
        [
            .. fromSnapshot.Where(candidate => candidate.Finding.Fix is not null && IsSameThing(candidate.Finding)),
            .. confirmed.Select(candidate => candidate with { IsGuess = false }),
            .. fromPixels.Where(seen => !confirmed.Exists(named => Agree(named.Finding, seen.Finding))),
        ];
    }
}
