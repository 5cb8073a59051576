using System.Text.Json;
using CloneBench.Common;
using CloneBench.Imaging;
using CloneBench.Scoring;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Scoring;

/// <summary>
/// Results of one scoring version are ranked together, so within a version no score may move. Fixtures/scores holds fixed pairs
/// of images, and a file of their scores for each version. Such a file is written once and never changed.
/// </summary>
[Trait("Tier", "Quick")]
public sealed class PinnedScoreTests
{
    private static readonly string Folder = Repository.PathOf("tests/CloneBench.Tests/Fixtures/scores");

    private static readonly ImagePair[] Pairs = Read<ImagePair[]>("pairs.json");

    [Fact]
    public void Every_pair_scores_what_is_pinned_for_this_scoring_version()
    {
        var measured = Json.Format(Pairs.ToDictionary(pair => pair.Name, Score));
        var file = $"version-{ImageComparison.ScoringVersion}.json";
        var pinned = File.Exists(Path.Combine(Folder, file)) ? Json.Format(Read<Dictionary<string, Scores>>(file)) : null;

        if (measured == pinned)
            return;
        File.WriteAllText(Path.Combine(Folder, "scores.received.json"), measured + "\n");
        Assert.Fail(
            $"The scores in {Folder}/scores.received.json are not those of {file}. If they were meant to change, raise "
                + "ImageComparison.ScoringVersion and keep them as the new version's file."
        );
    }

    [Fact]
    public void Every_version_is_pinned_and_gives_the_same_ssim()
    {
        var versions = Enumerable
            .Range(1, ImageComparison.ScoringVersion)
            .Select(version => Read<Dictionary<string, Scores>>($"version-{version}.json"))
            .ToList();

        Assert.All(Pairs, pair => Assert.Single(versions.Select(scores => scores[pair.Name].Ssim).Distinct()));
    }

    private static Scores Score(ImagePair pair)
    {
        using Picture reference = Load(pair.Reference),
            subject = Load(pair.Subject);
        using var previousReference = pair.PreviousReference is null ? null : Load(pair.PreviousReference);
        using var previousSubject = pair.PreviousSubject is null ? null : Load(pair.PreviousSubject);
        var options = new CompareOptions
        {
            PreviousReference = previousReference,
            PreviousSubject = previousSubject,
            Ignored = pair.Mask is { } mask ? [mask] : [],
            DeviceScale = pair.DeviceScale ?? 1,
        };
        using var comparison = ImageComparison.Of(reference, subject, options);
        var interaction = comparison.Interaction is { } value ? Rounded(value) : (double?)null;
        return new Scores(Rounded(comparison.Ssim), Rounded(comparison.Fidelity), interaction, Rounded(comparison.Score));
    }

    // Processors may round the last bits of a logarithm differently.
    private static double Rounded(double score) => Math.Round(score, 6);

    private static Picture Load(string name) => Picture.Load(Path.Combine(Folder, name));

    private static T Read<T>(string name) =>
        JsonSerializer.Deserialize<T>(File.ReadAllText(Path.Combine(Folder, name)), Json.Compact)!;

    private sealed record ImagePair(
        string Name,
        string Reference,
        string Subject,
        string? PreviousReference,
        string? PreviousSubject,
        Box? Mask,
        double? DeviceScale
    );

    private sealed record Scores(double Ssim, double Fidelity, double? Interaction, double Score);
}
