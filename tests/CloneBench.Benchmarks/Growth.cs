using System.Text.Json.Nodes;
using CliWrap.Buffered;
using CloneBench.Imaging;

namespace CloneBench.Benchmarks;

/// <summary>What ten times the work costs.</summary>
internal static class Growth
{
    private const int Times = 10;

    public static async IAsyncEnumerable<Figure> RunAsync(Workbench bench)
    {
        var (pairs, overlay) = (await bench.PairsAsync(), bench.Scratch("overlay.png"));
        Pair[] Stacked(int copies) =>
            [
                .. pairs
                    .Take(2)
                    .Select(pair =>
                        pair with
                        {
                            Reference = Stack(pair.Reference, copies),
                            Subject = Stack(pair.Subject, copies),
                        }
                    ),
            ];
        Timed Warm(Pair[] inputs) => Rounds.MeanOver(inputs, pair => ImageRaces.FidelityAsync(pair, overlay));
        Timed Cold(Pair[] inputs) =>
            Rounds.MeanOver(inputs, async pair =>
                (await bench.Diff(pair, overlay).ExecuteBufferedAsync()).RunTime.TotalMilliseconds
            );

        const string Larger = "ten times the pixels";
        var (screens, pages) = (Stacked(1), Stacked(Times));
        var (one, ten) = (Warm(screens), Warm(pages));
        await Rounds.WarmAsync(one, ten);
        var (small, large) = await Rounds.AlternateAsync(rounds: 9, one, ten);
        yield return new(
            "Two PNG files to fidelity and an overlay file, warm",
            Larger,
            small,
            large,
            Target.GrowsByAtMost(Times)
        );
        (small, large) = await Rounds.AlternateAsync(rounds: 3, Cold(screens), Cold(pages));
        yield return new("`clonebench diff` as a cold process", Larger, small, large, Target.GrowsByAtMost(Times));

        const string Longer = "ten times the assertions";
        var (few, many) = (await TestAsync(bench, repeats: 1), await TestAsync(bench, Times));
        yield return new("A whole recording", Longer, few.Milliseconds, many.Milliseconds, Target.GrowsByAtMost(Times));
        yield return new(
            "Its peak memory, our process",
            Longer,
            few.Memory.Own,
            many.Memory.Own,
            Target.GrowsByAtMost(1.5),
            "MB"
        );
        yield return new(
            "Its peak memory, with the driver and browser",
            Longer,
            few.Memory.All,
            many.Memory.All,
            Target.GrowsByAtMost(1.5),
            "MB"
        );
    }

    /// <summary>Writes, beside an image, one that holds copies of it from top to bottom.</summary>
    private static string Stack(string path, int copies)
    {
        using Picture picture = Picture.Load(path),
            stacked = new(picture.Pixels.Repeat(copies, 1));
        var output = Path.ChangeExtension(path, $"{copies}.png");
        stacked.Save(output);
        return output;
    }

    private static async Task<(double Milliseconds, PeakMemory Memory)> TestAsync(Workbench bench, int repeats)
    {
        var recording = Repeat(bench.Recording, repeats, bench.Scratch($"recording-{repeats}"));
        // A later round shows a later time of day than its references, and wrong words fail unless a minimum is given.
        var run = bench.CloneBench("test", recording, bench.Sample("clone"), "--min-score", "0.85").ExecuteBufferedAsync();
        var memory = await PeakMemory.WatchAsync(run.ProcessId, until: run.Task);
        return ((await run).RunTime.TotalMilliseconds, memory);
    }

    /// <summary>Writes a recording that takes another's tour several times, each with its own copy of the screenshots.</summary>
    private static string Repeat(string recording, int repeats, string folder)
    {
        var screenplay = JsonNode.Parse(File.ReadAllText(Path.Combine(recording, "screenplay.json")))!;
        JsonNode[] steps =
        [
            .. Enumerable
                .Repeat(screenplay["steps"]!.AsArray(), repeats)
                .SelectMany(tour => tour)
                .Select(step => step!.DeepClone()),
        ];
        foreach (var (number, step) in steps.Where(step => step["screenshot"] is not null).Index())
        {
            var source = Path.GetDirectoryName(Path.Combine(recording, (string)step["screenshot"]!))!;
            foreach (var file in Directory.EnumerateFiles(source, "*", SearchOption.AllDirectories))
            {
                var copy = new FileInfo(Path.Combine(folder, $"screenshots/{number}", Path.GetRelativePath(source, file)));
                copy.Directory!.Create();
                File.Copy(file, copy.FullName);
            }

            step["screenshot"] = $"screenshots/{number}/screenshot.png";
        }

        screenplay["steps"] = new JsonArray(steps);
        File.WriteAllText(Path.Combine(folder, "screenplay.json"), screenplay.ToJsonString());
        return folder;
    }
}
