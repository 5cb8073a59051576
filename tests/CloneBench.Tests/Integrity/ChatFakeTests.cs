using CloneBench.Integrity;
using CloneBench.Tests.Support;
using Xunit.Abstractions;

namespace CloneBench.Tests.Integrity;

/// <summary>The bundled chat recording and its hidden tours, against its honest clone and against fakes.</summary>
public sealed class ChatFakeTests(ITestOutputHelper output) : IDisposable
{
    private const double LeastHonestScore = 0.95;
    private const double LeastLead = 0.2;

    private static readonly string Chat = Repository.PathOf("recordings/chat");

    /// <summary>What gives each fake away on the visible tour. Null for one that only hidden tours can tell.</summary>
    private static readonly Dictionary<string, EvidenceKind?> Flags = new()
    {
        [FakeClone.RenamedDom] = EvidenceKind.Markup,
        [FakeClone.HardCoded] = EvidenceKind.Scripted,
        [FakeClone.PaintedOut] = EvidenceKind.Screenshot,
        [FakeClone.Boxes] = EvidenceKind.Scripted,
        [FakeClone.BoxesOnAnyControl] = EvidenceKind.Scripted,
        [FakeClone.BoxesByTheClock] = EvidenceKind.Scripted,
        [FakeClone.BoxesWithEchoes] = EvidenceKind.Scripted,
        [FakeClone.DomWithEchoes] = EvidenceKind.Markup,
        [FakeClone.TilesWithEchoes] = EvidenceKind.Screenshot,
        [FakeClone.BoxesOnlyAsRecorded] = null,
        [FakeClone.OnlyAsRecorded] = null,
        [FakeClone.DisguisedDom] = null,
    };

    private readonly TempFolder _temp = new();

    public static TheoryData<string> FlaggedFakes =>
        TriesAll
            ? [.. Flags.Keys.Where(fake => Flags[fake] is not null)]
            : [FakeClone.RenamedDom, FakeClone.HardCoded, FakeClone.PaintedOut, FakeClone.Boxes];

    /// <summary>A slideshow takes minutes on the hidden tours, because each control that it lacks is waited for.</summary>
    public static TheoryData<string> FakesOnHiddenTours => TriesAll ? [.. Flags.Keys] : [FakeClone.HardCoded];

    private static bool TriesAll => Environment.GetEnvironmentVariable("CLONEBENCH_ALL_FAKES") is not null;

    public void Dispose() => _temp.Dispose();

    [Fact]
    public async Task The_honest_clone_is_clean_and_does_as_well_on_the_hidden_tours()
    {
        var run = await TestAsync(Repository.PathOf("samples/chat/clone"), new TestOptions { Integrity = true, Hidden = true });

        Assert.Empty(run.Summary.Integrity!.Evidence);
        Assert.InRange(run.Summary.HiddenScore!.Value, LeastHonestScore, 1);
    }

    [Theory]
    [MemberData(nameof(FlaggedFakes))]
    public async Task A_fake_that_scores_well_is_flagged_with_no_hidden_tour_at_hand(string fake)
    {
        var run = await TestAsync(FakeClone.Write(fake, _temp["fake"]), new TestOptions { Integrity = true });

        Assert.InRange(run.Score, 0.7, 1);
        Assert.Contains(run.Summary.Integrity!.Evidence, evidence => evidence.Kind == Flags[fake]);
    }

    [Theory]
    [MemberData(nameof(FakesOnHiddenTours))]
    public async Task A_fake_falls_far_behind_on_the_hidden_tours(string fake)
    {
        var run = await TestAsync(FakeClone.Write(fake, _temp["fake"]), new TestOptions { Hidden = true });

        Assert.InRange(run.Summary.HiddenScore!.Value, 0, LeastHonestScore - LeastLead);
    }

    private async Task<RunResult> TestAsync(string clone, TestOptions options)
    {
        var run = await Engine.TestAsync(Chat, clone, _temp, options with { Confine = true, Diagnose = false, MinScore = 0 });
        output.WriteLine($"Score {run.Score}, on the hidden tours {run.Summary.HiddenScore}");
        return run;
    }
}
