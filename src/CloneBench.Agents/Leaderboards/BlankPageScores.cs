using CloneBench.Agents.Host;
using CloneBench.Agents.TrialData;
using CloneBench.Imaging;
using CloneBench.Scoring;
using OpenCvSharp;

namespace CloneBench.Agents.Leaderboards;

/// <summary>The floors that a trial does not record, measured on its copy of the references.</summary>
internal static class BlankPageScores
{
    /// <summary>The group as it was, if its references are not at hand or it was scored by other rules than ours.</summary>
    public static Group Complete(Group group, CancellationToken cancellation)
    {
        var trial = group
            .Trials.Select(row => row.Typical)
            .FirstOrDefault(trial => trial.Result.Assertions.Count > 0 && Directory.Exists(trial.Folder.Recordings));
        if (trial is null || group.ScoringVersion != ImageComparison.ScoringVersion)
            return group;
        try
        {
            var assertions = trial.Result.Assertions;
            var all = assertions
                .Index()
                .AsParallel()
                .AsOrdered()
                .WithCancellation(cancellation)
                .Select(one =>
                    Measure(
                        trial,
                        one.Item,
                        one.Index > 0 && assertions[one.Index - 1].Recording == one.Item.Recording
                            ? assertions[one.Index - 1]
                            : null
                    )
                )
                .ToList();
            var floor = group.BlankPage ?? Figures.MeanOf(all);
            return group with
            {
                BlankPage = floor with
                {
                    Interaction = all.Average(one => one.Interaction),
                    PeakAssertionSsim = all.Max(one => one.SsimScore),
                },
            };
        }
        catch (AggregateException error) when (error.InnerException is CloneBenchException)
        {
            return group;
        }
    }

    private static Figures Measure(FoundTrial trial, AssertionScore assertion, AssertionScore? previous)
    {
        Picture Load(string path) => Picture.Decode(new UntrustedFolder(trial.Folder.Root).Read(path), path);
        static Picture White(Picture like) => new(new Mat(like.Height, like.Width, MatType.CV_8UC3, Scalar.White));

        using var reference = Load(assertion.Reference);
        using var before = previous is null ? null : Load(previous.Reference);
        using Picture? blank = White(reference),
            blankBefore = before is null ? null : White(before);
        using var comparison = ImageComparison.Of(
            reference,
            blank,
            new CompareOptions { PreviousReference = before, PreviousSubject = blankBefore }
        );
        return new Figures
        {
            Score = comparison.Score,
            Fidelity = comparison.Fidelity,
            Interaction = comparison.Interaction,
            SsimScore = comparison.Ssim,
        };
    }
}
