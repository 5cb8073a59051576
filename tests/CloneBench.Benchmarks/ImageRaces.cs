using System.Text.Json;
using CliWrap;
using CliWrap.Buffered;
using CloneBench.Imaging;
using CloneBench.Scoring;
using CloneBench.Scoring.Ssim;
using OpenCvSharp;

namespace CloneBench.Benchmarks;

/// <summary>Comparing two screenshots, beside scikit-image, odiff and Cloning Bench's method.</summary>
internal static class ImageRaces
{
    private const string Method = "Cloning Bench's method";

    public static async IAsyncEnumerable<Figure> RunAsync(Workbench bench)
    {
        var (pairs, overlay, script) = (await bench.PairsAsync(), bench.Scratch("overlay.png"), bench.Peer("python_method.py"));
        async Task<Figure> WarmAsync(
            string work,
            string peer,
            double target,
            int rounds,
            Func<Pair, Task<double>> ours,
            Func<Pair, Task<double>> theirs
        )
        {
            var (us, them) = (Rounds.MeanOver(pairs, ours), Rounds.MeanOver(pairs, theirs));
            await Rounds.WarmAsync(us, them);
            var medians = await Rounds.AlternateAsync(rounds, us, them);
            return new(work, peer, medians.First, medians.Second, Target.FasterBy(target));
        }

        await using WarmPeer python = new(Workbench.Python, script, "--serve"),
            odiff = new("node", bench.Peer("odiff.js"));
        yield return await WarmAsync("SSIM with its map, one core", "scikit-image", 100, rounds: 3, SsimAsync, pair =>
            python.TimeAsync(pair)
        );
        yield return await WarmAsync(
            "Two PNG files to SSIM and an overlay file, warm",
            "odiff",
            1,
            rounds: 9,
            pair => OverlayAsync(pair, overlay),
            pair => odiff.TimeAsync(pair, overlay)
        );
        yield return await WarmAsync(
            "The same with fidelity, warm",
            Method,
            4,
            rounds: 3,
            pair => FidelityAsync(pair, overlay),
            pair => python.TimeAsync(pair, overlay)
        );

        Timed Cold(Func<Pair, Command> command) => Rounds.MeanOver([pairs[0], pairs[1]], async pair =>
            {
                var run = await command(pair).ExecuteBufferedAsync();
                Proof.SameSsim(pair, JsonElement.Parse(run.StandardOutput).GetProperty("ssim_score").GetDouble());
                Proof.TakeOverlay(overlay);
                return run.RunTime.TotalMilliseconds;
            });

        var (diff, method) = await Rounds.AlternateAsync(
            rounds: 5,
            Cold(pair => bench.Diff(pair, overlay)),
            Cold(pair => Cli.Wrap(Workbench.Python).WithArguments([script, pair.Reference, pair.Subject, overlay]))
        );
        yield return new("`clonebench diff` as a cold process", Method, diff, method, Target.FasterBy(2));
    }

    /// <summary>All that <c>clonebench diff</c> does once it is running.</summary>
    public static async Task<double> FidelityAsync(Pair pair, string overlay)
    {
        var time = await Rounds.Time(() =>
        {
            using Picture reference = Picture.Load(pair.Reference),
                subject = Picture.Load(pair.Subject);
            using var comparison = ImageComparison.Of(reference, subject);
            comparison.Overlay.Save(overlay);
            Proof.Require(comparison.Fidelity is > 0 and < 1, $"{pair.Subject} got a fidelity of {comparison.Fidelity}.");
        });
        Proof.TakeOverlay(overlay);
        return time;
    }

    private static async Task<double> OverlayAsync(Pair pair, string overlay)
    {
        var time = await Rounds.Time(() =>
        {
            using Picture reference = Picture.Load(pair.Reference),
                subject = Picture.Load(pair.Subject);
            using var difference = new PixelDifference(new PictureOverlap(reference, subject), new CompareOptions());
            difference.Overlay.Save(overlay);
            Proof.SameSsim(pair, difference.Ssim);
        });
        Proof.TakeOverlay(overlay);
        return time;
    }

    private static Task<double> SsimAsync(Pair pair)
    {
        static Mat Grey(string path)
        {
            using var picture = Picture.Load(path);
            return picture.Pixels.CvtColor(ColorConversionCodes.BGR2GRAY);
        }

        using Mat first = Grey(pair.Reference),
            second = Grey(pair.Subject),
            map = new();
        return Rounds.Time(() => Proof.SameSsim(pair, SsimKernel.Mean(first, second, map)));
    }
}
