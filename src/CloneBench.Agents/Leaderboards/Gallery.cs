using CloneBench.Agents.TrialData;
using static System.FormattableString;

namespace CloneBench.Agents.Leaderboards;

/// <summary>
/// One assertion in one snapshot. <c>Picture</c> is null if nothing was captured, and <c>Problem</c> may say why.
/// </summary>
internal sealed record GalleryFrame(double Seconds, double? Score, string? Picture, string? Problem, bool? Flagged);

/// <summary>How one trial's screenshot of an assertion changed.</summary>
internal sealed record TrialFrames(
    string Name,
    Standing Standing,
    int Trial,
    IReadOnlyList<GalleryFrame> Frames,
    string? FullSize
)
{
    /// <summary>The last snapshot taken by then, or else the first.</summary>
    public GalleryFrame At(double seconds) => Frames.LastOrDefault(frame => frame.Seconds <= seconds) ?? Frames[0];
}

/// <summary>One assertion: the reference, and the agents beside it.</summary>
internal sealed record GalleryAssertion(
    string Recording,
    int Number,
    string Description,
    string? Reference,
    string? FullSize,
    IReadOnlyList<TrialFrames> Reels
)
{
    public string? Timelapse { get; init; }
}

/// <summary>Chooses and copies the pictures that a leaderboard shows.</summary>
internal sealed class Gallery(PictureStore pictures)
{
    private const int MaxUnranked = 12;

    /// <summary>The board with its evidence pointing at copies.</summary>
    public Leaderboard Adopt(Leaderboard board)
    {
        Row Adopt(Row trial) =>
            trial with
            {
                Evidence = trial
                    .Evidence?.Select(sign =>
                        sign with
                        {
                            ImagePath = pictures.Copy(trial.Typical, sign.ImagePath, fullSize: true),
                        }
                    )
                    .ToList(),
            };

        return board with
        {
            Groups = [.. board.Groups.Select(group => group with { Trials = [.. group.Trials.Select(Adopt)] })],
        };
    }

    /// <summary>Each ranked agent's median trial, then the flagged and unfinished ones.</summary>
    public async Task<IReadOnlyList<GalleryAssertion>> ExhibitsAsync(
        Group group,
        bool withTimelapses,
        CancellationToken cancellation
    )
    {
        List<Row> shown =
        [
            .. group.Ranking,
            .. group.Unranked.Where(trial => trial.Figures.Score is not null).OrderBy(trial => trial.Standing).Take(MaxUnranked),
        ];
        var trials = group.Trials.Select(trial => trial.Typical).ToList();
        var assertions = trials.Select(trial => trial.Result.Assertions).MaxBy(list => list.Count)!;
        var exhibits = new GalleryAssertion[assertions.Count];
        await Parallel.ForAsync(0, exhibits.Length, cancellation, (place, token) =>
        {
            var assertion = assertions[place];
            string? Reference(bool fullSize) =>
                trials
                    .Select(trial => pictures.Copy(trial, assertion.Reference, fullSize))
                    .FirstOrDefault(path => path is not null);

            var exhibit = new GalleryAssertion(
                assertion.Recording,
                assertion.Number,
                assertion.Description,
                Reference(false),
                Reference(true),
                shown.ConvertAll(row => ReelOf(row, place, token))
            );
            exhibits[place] = withTimelapses
                ? exhibit with
                {
                    Timelapse = Timelapse.Make(exhibit, group, pictures, token),
                }
                : exhibit;
            return ValueTask.CompletedTask;
        });
        return exhibits;
    }

    private TrialFrames ReelOf(Row row, int place, CancellationToken cancellation)
    {
        var (trial, timeline) = (row.Typical, row.Typical.ScoredTimeline);
        string? Copy(TimelinePoint point, bool fullSize)
        {
            cancellation.ThrowIfCancellationRequested();
            return pictures.Copy(trial, point.Screenshots is { } folder ? Invariant($"{folder}/{place}.png") : null, fullSize);
        }

        // A snapshot whose screenshots were given up to save space is passed over, so that a picture never has another's score.
        var frames = timeline
            .Where((point, index) => point is not { Screenshots: null, Problem: null } || index == timeline.Count - 1)
            .Select(point => new GalleryFrame(
                Math.Min(point.ElapsedSeconds, trial.Result.BudgetSeconds),
                place < point.AssertionScores.Count ? point.AssertionScores[place] : null,
                Copy(point, fullSize: false),
                point.Problem,
                point.Flagged ? true : null
            ));
        return new TrialFrames(row.Name, row.Standing, trial.Result.Trial, [.. frames], Copy(timeline[^1], fullSize: true));
    }
}
