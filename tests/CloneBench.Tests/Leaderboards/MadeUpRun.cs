using CloneBench.Agents.Sandboxes;
using CloneBench.Agents.Snapshots;
using CloneBench.Agents.Transcripts;
using CloneBench.Agents.TrialData;
using CloneBench.Common;
using CloneBench.Imaging;
using CloneBench.Scoring;
using CloneBench.Tests.Support;
using OpenCvSharp;

namespace CloneBench.Tests.Leaderboards;

/// <summary>Trials that no agent ran: seeded curves, and screenshots that are the references with a part left white.</summary>
internal sealed class MadeUpRun(string root, int assertions = 2, int width = 160)
{
    public const double SixHours = 6 * 3600;

    private const int Stages = 12;

    private readonly Dictionary<(int Assertion, int Stage), byte[]> _pictures = [];
    private readonly Random _random = new(7);

    /// <summary>A completed trial with two snapshots and no files.</summary>
    public static TrialResult Result(string agent, int trial, double score) =>
        new()
        {
            ScoringVersion = ImageComparison.ScoringVersion,
            Agent = agent,
            Trial = trial,
            Model = $"made-up-{agent}",
            ModelSource = ModelSource.Live,
            Status = TrialStatus.Completed,
            BudgetSeconds = SixHours,
            ElapsedSeconds = SixHours,
            StartedAt = DateTimeOffset.UnixEpoch,
            Conditions = new TrialConditions
            {
                Recordings = "0123456789ab",
                RecordingNames = ["chat"],
                Starter = "ba9876543210",
                Sandbox = default(SandboxKind),
                Network = NetworkKind.Gateway,
            },
            UsageSource = UsageSource.Gateway,
            Integrity = TrialIntegrity.Clean,
            BlankPage = new Scores(0, 0, 0.7),
            CostUsd = 10,
            Timeline = [Point(0, 0), Point(SixHours, score)],
        };

    public static TimelinePoint Point(double seconds, double score) =>
        new()
        {
            ElapsedSeconds = seconds,
            Commit = "0123456789abcdef",
            Score = score,
            Fidelity = score + (1 - score) * score / 4,
            SsimScore = 0.7 + 0.26 * score,
            PeakAssertionSsim = 0.75 + 0.24 * score,
        };

    public static TrialResult WithHiddenScore(TrialResult result, double score) =>
        result with
        {
            HiddenScore = score,
            HiddenScores = [new HiddenRecordingScore("chat", score, Assertions: 5)],
            Conditions = result.Conditions with { HiddenTours = "fedcba987654" },
        };

    public static TrialResult Flagged(TrialResult result, string message) =>
        result with
        {
            Integrity = new([
                new TrialEvidence("chat", "screenshot", message) { ScreenshotIndex = 0, ImagePath = "recordings/chat/0.png" },
            ]),
            Timeline = [.. result.Timeline.SkipLast(1), result.Timeline[^1] with { Flagged = true }],
        };

    public string Save(TrialResult result, string? place = null)
    {
        var folder = Path.Combine(root, place ?? $"{result.Agent}/{result.Trial}");
        Json.Save(Path.Combine(folder, TrialResult.FileName), result);
        return folder;
    }

    /// <summary>Writes a trial that climbs towards <paramref name="ceiling"/> with a snapshot every five minutes.</summary>
    public TrialResult Add(
        string agent,
        int trial,
        double ceiling,
        double? cost,
        double hours = 6,
        Func<TrialResult, TrialResult>? change = null
    )
    {
        var (folder, pace) = (Path.Combine(root, $"{agent}/{trial}"), 0.5 + _random.NextDouble());
        var ease = Enumerable.Range(0, assertions).Select(_ => 0.6 + _random.NextDouble()).ToList();
        var (timeline, effort) = (new List<TimelinePoint>(), 0.0);
        for (var step = 0; step <= hours * 12; step++, effort += _random.NextDouble() * pace / 6)
        {
            var scores = ease.ConvertAll(factor => Math.Round(ceiling * (1 - Math.Exp(-effort * factor)), 4));
            var point = Point(step * 300, scores.Average()) with { AssertionScores = scores, Screenshots = $"checks/{step}" };
            timeline.Add(
                step == 9 && trial == 2
                    ? Point(step * 300, 0) with
                    {
                        AssertionScores = new double[assertions],
                        Problem = "npm run build failed.",
                    }
                    : point
            );
            foreach (var (place, score) in scores.Index())
                Write($"{folder}/checks/{step}/{place}.png", Screenshot(place, (int)(score * Stages)));
        }

        for (var place = 0; place < assertions; place++)
            Write($"{folder}/recordings/chat/{place}.png", Screenshot(place, Stages));
        var result = Result(agent, trial, 0) with
        {
            Status = hours < 6 ? TrialStatus.Interrupted : TrialStatus.Completed,
            ElapsedSeconds = hours * 3600,
            Timeline = timeline,
            Assertions =
            [
                .. timeline[^1]
                    .AssertionScores.Select(
                        (score, place) =>
                            new AssertionScore
                            {
                                Recording = "chat",
                                Number = place,
                                Description = $"Screen {place} is shown.",
                                Reference = $"recordings/chat/{place}.png",
                                Score = score,
                                Interaction = place == 0 ? null : score,
                            }
                    ),
            ],
            TestRuns = _random.Next(20, 90),
            TestRunsPassed = _random.Next(20),
            Source = new SourceStats(_random.Next(500, 2500), _random.Next(400, 1600), 12, _random.Next(10)),
            Tokens = new Tokens { CachedInput = (long)((cost ?? 30) * 1_900_000), Output = _random.Next(300_000, 900_000) },
            CostUsd = cost * (0.85 + 0.3 * _random.NextDouble()),
        };
        result = change?.Invoke(result) ?? result;
        Save(result, $"{agent}/{trial}");
        return result;
    }

    private static void Write(string path, byte[] bytes)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllBytes(path, bytes);
    }

    private byte[] Screenshot(int assertion, int stage)
    {
        if (_pictures.TryGetValue((assertion, stage), out var known))
            return known;
        using var reference = Picture.Load(Repository.PathOf($"recordings/chat/screenshots/{assertion}/screenshot.png"));
        using var small = reference.Pixels.Resize(new Size(width, width * 9 / 16), interpolation: InterpolationFlags.Area);
        if (stage < Stages)
            small.Rectangle(new Rect(0, small.Height * stage / Stages, width, small.Height), Scalar.White, thickness: -1);
        return _pictures[(assertion, stage)] = small.ImEncode(".png");
    }
}
