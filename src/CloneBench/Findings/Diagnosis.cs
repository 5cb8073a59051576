using CloneBench.Common;
using CloneBench.Findings.Faults;
using CloneBench.Findings.Matching;
using CloneBench.Findings.Trials;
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

    /// <summary>Beside findings with a name, a smaller region is a speck and is left out.</summary>
    private const double LeastRegionArea = 36;

    /// <summary>The step's masks and dynamic regions.</summary>
    public IReadOnlyList<Region> Ignored { get; init; } = [];

    private RegionFindings Regions => new(Screens, Observations.Tree);

    public IReadOnlyList<Finding> Findings()
    {
        var broken = Ignored
            .Where(region => region is { Fault: not null, Box: not null })
            .Select(region =>
                Regions.At(region.Box!.Value, region.Fault!) with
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
        var judge = new TrialJudge(Screens, Options, Comparison);
        var tried = judge.Judge(Observations.Trials);
        var overruled = Observations
            .Trials.Where(trial => !trial.Candidate.IsGuess && !judge.ChangesPixels(trial))
            .Select(trial => trial.Candidate with { Finding = trial.Candidate.Finding with { Fix = null } });
        List<Candidate> untried = [.. Observations.WithoutFix, .. overruled];
        var regions = Unexplained([.. tried, .. untried], judge.MendedAreas);

        var loss = LossMap.Scored(Screens, box => Comparison.LossIn(box.Scale(Screens.Scale)), judge.ShareLeftIn);
        var estimated = loss.Rank(untried.Concat(regions), candidate => (candidate.Areas, candidate.Weight));
        return
        [
            .. tried.Select(candidate => candidate.Finding),
            .. estimated.Select(ranked => ranked.Item.Finding with { Impact = ranked.Loss }),
        ];
    }

    private List<Candidate> Unexplained(List<Candidate> candidates, IEnumerable<Box> mended)
    {
        var displaced = candidates.Exists(candidate => candidate.Pushes) ? Observations.Displaced : [];
        IEnumerable<Box> explained =
        [
            .. candidates.SelectMany(candidate => candidate.Areas),
            .. mended,
            .. Observations.PushedByMasked,
            .. displaced,
        ];
        return Regions.Outside(explained, candidates.Count == 0 ? 0 : LeastRegionArea);
    }
}
