using System.Globalization;
using CloneBench.Recordings;

namespace CloneBench.Authoring.Recorder;

/// <summary>What the command line says about the browser. It wins over a script's environment.</summary>
internal sealed record EnvironmentChoices(Viewport? Viewport = null, double? Scale = null, bool Mobile = false, bool Dark = false)
{
    public const double MinScale = 0.25;
    public const double MaxScale = 8;

    private static readonly Viewport Phone = new(390, 844);

    public static Viewport ParseViewport(string text)
    {
        static int? Side(string side) =>
            int.TryParse(side, CultureInfo.InvariantCulture, out var pixels) && pixels is >= 1 and <= Recordings.Viewport.MaxSide
                ? pixels
                : null;

        return text.Split('x', 'X', '×', ',').Select(Side).ToList() is [{ } width, { } height]
            ? new Viewport(width, height)
            : throw new CloneBenchException(
                $"--viewport must be a width and a height up to {Recordings.Viewport.MaxSide}, such as 1280x720, "
                    + $"but is \"{text}\"."
            );
    }

    public static double ParseScale(string text) =>
        double.TryParse(text.Replace(',', '.').TrimEnd('x', 'X'), NumberStyles.Float, CultureInfo.InvariantCulture, out var scale)
        && scale is >= MinScale and <= MaxScale
            ? scale
            : throw new CloneBenchException($"--scale must be a number from 0.25 to 8, such as 2, but is \"{text}\".");

    public BrowserEnvironment ApplyTo(BrowserEnvironment environment) =>
        environment with
        {
            Viewport = Viewport ?? (Mobile && !environment.Mobile ? Phone : environment.Viewport),
            DeviceScale = Scale ?? environment.DeviceScale,
            Mobile = Mobile || environment.Mobile,
            ColorScheme = Dark ? ColorScheme.Dark : environment.ColorScheme,
        };
}
