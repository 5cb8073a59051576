using System.Globalization;
using CloneBench.Common;
using CloneBench.Imaging;

namespace CloneBench.Scoring.Ssim;

/// <summary>How a window weighs its pixels. Each brings the conventions of the tool that is known for it.</summary>
internal enum SsimWindow
{
    /// <summary>As scikit-image: equal weights, sample covariance and OpenCV's grey.</summary>
    Uniform,

    /// <summary>As ssim.js's <c>original</c> mode: a standard deviation of 1.5, population covariance and its own grey.</summary>
    Gaussian,
}

/// <summary>The choices that SSIM leaves open. The defaults give <c>ssim_score</c>.</summary>
internal sealed record SsimOptions
{
    private static readonly string[] Names = ["window", "window-size", "k1", "k2", "bit-depth", "downsample"];

    public SsimWindow Window { get; init; }

    /// <summary>The window's side in pixels: unless given, 7 for a uniform one and 11 for a Gaussian.</summary>
    public int WindowSize
    {
        get =>
            field > 0 ? field
            : Window == SsimWindow.Gaussian ? 11
            : 7;
        init;
    }

    public double K1 { get; init; } = 0.01;

    public double K2 { get; init; } = 0.03;

    /// <summary>Sets the range that K1 and K2 are shares of. As in ssim.js, the pixels stay as they are.</summary>
    public int BitDepth { get; init; } = 8;

    /// <summary>
    /// Shrinks both images by the whole factor that brings their shorter side nearest to this: ssim.js's <c>maxSize</c>.
    /// </summary>
    public int? Downsample { get; init; }

    /// <summary>
    /// Reads settings such as <c>window=gaussian,k1=0.02</c>; <paramref name="source"/> is what an error calls them.
    /// </summary>
    /// <exception cref="CloneBenchException">A name is unknown, or a value is out of its range.</exception>
    public static SsimOptions Parse(string text, string source)
    {
        var options = new SsimOptions();
        foreach (var setting in text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
        {
            if (setting.Split('=', 2, StringSplitOptions.TrimEntries) is not [var name, var value])
                throw new CloneBenchException(
                    $"{source}: \"{setting}\" is not NAME=VALUE. Write, for example, window=gaussian,k1=0.02."
                );

            CloneBenchException Refusal(string allowed) => new($"{source}: {name} is \"{value}\", and must be {allowed}.");
            int Whole(int least, int most) =>
                int.TryParse(value, CultureInfo.InvariantCulture, out var number) && number >= least && number <= most
                    ? number
                    : throw Refusal($"a whole number from {least} to {most}");

            // With a constant of 0, SSIM is 0/0 wherever a page is flat.
            double Share() =>
                double.TryParse(value, CultureInfo.InvariantCulture, out var share) && share is >= 1e-4 and <= 1
                    ? share
                    : throw Refusal("a number from 0.0001 to 1");

            options = Spelling.Fold(name) switch
            {
                "window" => options with { Window = WindowNamed(value) ?? throw Refusal("uniform or gaussian") },
                "windowsize" => options with { WindowSize = Whole(2, 99) },
                "k1" => options with { K1 = Share() },
                "k2" => options with { K2 = Share() },
                "bitdepth" => options with { BitDepth = Whole(1, 16) },
                "downsample" => options with { Downsample = Whole(1, Picture.MaxSide) },
                _ => throw new CloneBenchException($"{source}: unknown setting \"{name}\". {Spelling.Advice(name, Names)}"),
            };
        }

        return options;
    }

    private static SsimWindow? WindowNamed(string name) =>
        name.ToLowerInvariant() switch
        {
            "uniform" => SsimWindow.Uniform,
            "gaussian" => SsimWindow.Gaussian,
            _ => null,
        };
}
