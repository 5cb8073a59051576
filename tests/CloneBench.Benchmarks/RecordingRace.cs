using CliWrap.Buffered;
using CloneBench.Serving;

namespace CloneBench.Benchmarks;

/// <summary>A whole recording from a cold start, beside Playwright Test on the same steps, server and browser.</summary>
internal static class RecordingRace
{
    private const int RoundCount = 3;

    public static async IAsyncEnumerable<Figure> RunAsync(Workbench bench)
    {
        var chat = Workload.Chat(bench);
        await using var original = await Site.OpenAsync(chat.Original, CancellationToken.None);
        await using var clone = await Site.OpenAsync(bench.Sample("clone"), CancellationToken.None);
        await Peers.RecordPlaywrightTestAsync(bench, chat, original);
        await bench.TimeTestAsync(chat.Recording, original);

        yield return await RaceAsync(bench, chat, original, "a perfect copy", differs: false, target: 2);
        yield return await RaceAsync(bench, chat, clone, "a clone that differs", differs: true, target: 3);
        using (new BusyCores())
        {
            yield return await RaceAsync(bench, chat, original, "a perfect copy, busy cores", differs: false, target: 1);
            yield return await RaceAsync(bench, chat, clone, "a clone that differs, busy cores", differs: true, target: 1);
        }

        var (ours, floor) = await Rounds.AlternateAsync(
            RoundCount,
            () => bench.TimeTestAsync(chat.Recording, original),
            () => Peers.FloorAsync(bench, original)
        );
        yield return new("Test chat, a perfect copy", Peers.Floor, ours, floor, Target.None);
        yield return await RecordAsync(bench, chat, original);
    }

    public static async IAsyncEnumerable<Figure> RunRealApplicationAsync(Workbench bench)
    {
        var app = await Workload.AdminLteAsync(bench);
        await using var original = await Site.OpenAsync(app.Original, CancellationToken.None);
        await Peers.RecordPlaywrightTestAsync(bench, app, original);

        yield return await RaceAsync(bench, app, original, "a perfect copy", differs: false, target: 2);
        yield return await RecordAsync(bench, app, original);
    }

    private static async Task<Figure> RaceAsync(
        Workbench bench,
        Workload workload,
        Site site,
        string siteName,
        bool differs,
        double target
    )
    {
        var (ours, theirs) = await Rounds.AlternateAsync(
            RoundCount,
            () => bench.TimeTestAsync(workload.Recording, site),
            () => Peers.PlaywrightTestAsync(bench, workload, site, differs)
        );
        return new($"Test {workload.Name}, {siteName}", Peers.PlaywrightTest, ours, theirs, Target.FasterBy(target));
    }

    /// <summary>Recording a tour with its second visit and its video, beside testing what was recorded.</summary>
    private static async Task<Figure> RecordAsync(Workbench bench, Workload workload, Site original)
    {
        var folder = bench.Scratch($"recorded-{workload.Name}");
        async Task<double> TimeRecordingAsync()
        {
            if (Directory.Exists(folder))
                Directory.Delete(folder, recursive: true);
            var run = await workload.Record(bench, original.Url.AbsoluteUri, folder).ExecuteBufferedAsync();
            Proof.Require(Directory.EnumerateFiles(folder, "video.*").Any(), $"{folder} has no video. Is ffmpeg installed?");
            return run.RunTime.TotalMilliseconds;
        }

        // The first side goes first in the first round, so there is a recording to test.
        var (recording, testing) = await Rounds.AlternateAsync(RoundCount, TimeRecordingAsync, () =>
            bench.TimeTestAsync(folder, original)
        );
        return new($"Record {workload.Name}", "testing it", recording, testing, Target.SlowerByAtMost(3));
    }
}
