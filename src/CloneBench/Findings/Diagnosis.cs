using CloneBench.Common;
using CloneBench.Findings.Faults;
using CloneBench.Findings.Matching;
using CloneBench.Findings.Trials;
using CloneBench.Imaging;
using CloneBench.Recordings;
using CloneBench.Scoring;

namespace CloneBench.Findings;

/// <summary>Says what to repair in one screenshot, the repair that wins most first. It does not need the page.</summary>
/// <param name="Screens">The two screenshots.</param>
/// <param name="Comparison">Their scores.</param>
/// <param name="Options">How they were scored.</param>
/// <param name="Observations">What was learnt from the page.</param>
internal sealed record Diagnosis(
    ScreenshotPair Screens,
    ImageComparison Comparison,
    CompareOptions Options,
    Observations Observations
)
{
    public const int MaxFindings = 50;

    private const int MaxRegions = 10;

    /// <summary>The claim of a region on the loss, where a finding with a name has 1.</summary>
    private const double RegionWeight = 0.05;

    /// <summary>The step's masks and dynamic regions.</summary>
    public IReadOnlyList<Region> Ignored { get; init; } = [];

    public IReadOnlyList<Finding> Findings()
    {
        var broken = Ignored
            .Where(region => region is { Fault: not null, Box: not null })
            .Select(region =>
                RegionAt(region.Box!.Value, region.Fault!) with
                {
                    Impact = Math.Min(1, region.Box.Value.Area / Screens.Screen.Area),
                }
            );
        var findings = Observations.Tree is null ? broken : FromObservations().Concat(broken);
        return
        [
            .. findings
                .OrderByDescending(finding => finding.Impact)
                .Take(MaxFindings)
                .Select(finding => finding with { Impact = Math.Round(finding.Impact, 5) }),
        ];
    }

    /// <summary>
    /// A fix has the impact that it was measured to have. The other findings share the loss that the fixes leave.
    /// </summary>
    private IEnumerable<Finding> FromObservations()
    {
        var judge = new TrialJudge(Screens, Options, Comparison.Score);
        var tried = judge.Judge(Observations.Trials);
        var overruled = Observations
            .Trials.Where(trial => !trial.Candidate.IsGuess && !judge.ChangesPixels(trial))
            .Select(trial => trial.Candidate with { Finding = trial.Candidate.Finding with { Fix = null } });
        List<Candidate> untried = [.. Observations.WithoutFix, .. overruled];
        var regions = UnexplainedAreas([.. tried, .. untried], judge.MendedAreas)
            .Select(box => new Candidate(RegionAt(box, $"pixels differ, {FaultMessages.Place(box)}"), [box])
            {
                Weight = RegionWeight,
            });

        var loss = LossMap.Scored(Screens, box => Comparison.LossIn(box.Scale(Screens.Scale)), judge.ShareLeftIn);
        var estimated = loss.Rank(untried.Concat(regions), candidate => (candidate.Areas, candidate.Weight));
        return
        [
            .. tried.Select(candidate => candidate.Finding),
            .. estimated.Select(ranked => ranked.Item.Finding with { Impact = ranked.Loss }),
        ];
    }

    private Finding RegionAt(Box box, string complaint)
    {
        var part = Observations.Tree?.ElementAt(box);
        var element = part is null ? null : FaultMessages.ElementOf(part, Observations.Tree!, alwaysNamed: false);
        var selector = part?.Element.Selector;
        return new Finding
        {
            Kind = FindingKind.Region,
            Message = FaultMessages.Message(element, selector, 1, part, complaint),
            Element = element,
            Selector = selector,
            Bounds = box,
            CloneBounds = box,
        };
    }

    /// <summary>
    /// Groups of plainly different pixels that no candidate accounts for. Beside real findings, specks are left out.
    /// </summary>
    private IEnumerable<Box> UnexplainedAreas(List<Candidate> candidates, IEnumerable<Box> mended)
    {
        var displaced = candidates.Exists(candidate => candidate.Pushes) ? Observations.Displaced : [];
        IEnumerable<Box> explained =
        [
            .. candidates.SelectMany(candidate => candidate.Areas),
            .. mended,
            .. Observations.PushedByMasked,
            .. displaced,
        ];
        using var mask = Screens.Differing(least: 16);
        BinaryMasks.Fill(
            mask,
            explained.Where(box => box.Area > 0).Distinct().Select(box => box.Inflate(3).Scale(Screens.Scale)),
            0
        );
        var boxes = BinaryMasks.Regions(mask, (int)(12 * Screens.Scale)).Select(box => box.Scale(1 / Screens.Scale));
        return boxes.Where(box => candidates.Count == 0 || box.Area >= 36).Take(MaxRegions);
    }
}
