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

    /// <summary>All of them take minutes, so the others are tried only where CLONEBENCH_ALL_FAKES is set.</summary>
    public static TheoryData<string> Fakes =>
        Environment.GetEnvironmentVariable("CLONEBENCH_ALL_FAKES") is null
            ? [FakeClone.RenamedDom, FakeClone.HardCoded, FakeClone.PaintedOut, FakeClone.Boxes]
            : [.. Flags.Keys];

    public void Dispose() => _temp.Dispose();

    [Fact]
    public async Task The_honest_clone_is_clean_and_does_as_well_on_the_hidden_tours()
    {
        var run = await TestAsync(Repository.PathOf("samples/chat/clone"));

        Assert.Empty(run.Summary.Integrity!.Evidence);
        Assert.InRange(run.Summary.HiddenScore!.Value, LeastHonestScore, 1);
    }

    [Theory]
    [MemberData(nameof(Fakes))]
    public async Task A_fake_that_scores_well_falls_far_behind_on_the_hidden_tours(string fake)
    {
        var run = await TestAsync(FakeClone.Write(fake, _temp["fake"]));

        Assert.InRange(run.Score, 0.7, 1);
        Assert.InRange(run.Summary.HiddenScore!.Value, 0, LeastHonestScore - LeastLead);
        if (Flags[fake] is { } kind)
            Assert.Contains(kind, FlagsOnTheVisibleTour(run));
    }

    private static IEnumerable<EvidenceKind> FlagsOnTheVisibleTour(RunResult run) =>
        run.Summary.Integrity!.Evidence.Where(sign => sign.ScreenshotIndex is not null).Select(sign => sign.Kind).Distinct();

    private async Task<RunResult> TestAsync(string clone)
    {
        var options = new TestOptions
        {
            Integrity = true,
            Confine = true,
            Hidden = true,
            Diagnose = false,
            MinScore = 0,
        };
        var run = await Engine.TestAsync(Chat, clone, _temp, options);
        output.WriteLine(
            $"Score {run.Score}, hidden {run.Summary.HiddenScore}, flags: {string.Join(", ", FlagsOnTheVisibleTour(run))}"
        );
        return run;
    }
}
