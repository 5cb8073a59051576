using System.Globalization;
using CloneBench.Common;
using CloneBench.Imaging;
using CloneBench.Recordings;
using OpenCvSharp;

namespace CloneBench.Authoring.Recorder;

/// <summary>Makes a recording with one assertion from a picture of a design.</summary>
/// <param name="ImagePath">A PNG, JPEG or WebP file.</param>
/// <param name="Folder">Where the recording goes.</param>
/// <param name="Choices">The browser that the design is for. The picture gives what is left open.</param>
internal sealed record ImageRecorder(string ImagePath, string Folder, EnvironmentChoices Choices)
{
    public bool Update { get; init; }

    public bool FullPage { get; init; }

    public Screenplay Record()
    {
        using var pixels = LoadOnWhite();
        var (environment, fullPage) = Fit(pixels.Width, pixels.Height);
        var (name, now) = (Path.GetFileName(ImagePath), DateTimeOffset.UtcNow);
        var writer = RecordingWriter.Open(Folder, Update);
        try
        {
            var screenshot = writer.AddAssertion(pixels, snapshot: null, now);
            var screenplay = new Screenplay
            {
                Metadata = new()
                {
                    Title = Path.GetFileNameWithoutExtension(name),
                    SourceUrl = RecordingSession.FolderUrl,
                    SourceRecording = writer.Name,
                    GeneratedAt = now.ToString("yyyy-MM-ddTHH:mm:sszzz", CultureInfo.InvariantCulture),
                    Environment = environment,
                },
                Steps =
                [
                    new()
                    {
                        Type = StepType.Action,
                        Description = "Open the site.",
                        Actions = [new() { Do = ActionKind.Goto, Url = "/" }],
                    },
                    new()
                    {
                        Type = StepType.Assert,
                        Description = $"The page looks like {name}.",
                        Screenshot = screenshot,
                        FullPage = fullPage ? true : null,
                    },
                ],
            };
            writer.Finish(screenplay);
            return screenplay;
        }
        catch (CloneBenchException) when (!writer.IsReplacing)
        {
            writer.Discard();
            throw;
        }
    }

    private (BrowserEnvironment Environment, bool FullPage) Fit(int width, int height)
    {
        var scale = Choices.Scale ?? (double)width / (Choices.Viewport?.Width ?? width);
        var whole = new Viewport((int)Math.Round(width / scale), (int)Math.Round(height / scale));
        var usual = Choices.ApplyTo(new BrowserEnvironment());
        var viewport = Choices.Viewport
            ?? (FullPage ? whole with { Height = Math.Min(whole.Height, usual.Viewport.Height) } : whole);
        if (
            viewport.Width != whole.Width
            || viewport.Height > whole.Height
            || scale is < EnvironmentChoices.MinScale or > EnvironmentChoices.MaxScale
        )
        {
            throw new CloneBenchException(
                $"{ImagePath} is {width}×{height} pixels, which does not fit a viewport of "
                    + FormattableString.Invariant($"{viewport.Width}×{viewport.Height} at scale {scale:0.##}. ")
                    + "Change --viewport or --scale."
            );
        }

        return
            Math.Max(width, height) > Viewport.MaxSide
            || Math.Max(whole.Width, whole.Height) > Viewport.MaxSide
            || Math.Min(whole.Width, whole.Height) < 1
            ? throw new CloneBenchException(
                $"{ImagePath} is {width}×{height} pixels, and a screenshot has 1 to {Viewport.MaxSide} a side."
            )
            : (usual with { Viewport = viewport, DeviceScale = scale }, FullPage || whole.Height > viewport.Height);
    }

    /// <summary>A browser shows white where a design is transparent.</summary>
    private Mat LoadOnWhite()
    {
        using var picture = Picture.Load(ImagePath);
        using var decoded = Cv2.ImDecode(Disk.ReadBytes(ImagePath, Picture.MaxFileBytes), ImreadModes.Unchanged);
        if (decoded.Channels() != 4)
            return picture.Pixels.Clone();

        decoded.ConvertTo(decoded, MatType.CV_8U, decoded.Depth() == MatType.CV_16U ? 1.0 / 257 : 1);
        using Mat alpha = decoded.ExtractChannel(3),
            front = new(),
            behind = new(),
            white = new(decoded.Size(), MatType.CV_8UC3, Scalar.All(255));
        alpha.ConvertTo(front, MatType.CV_32F);
        alpha.ConvertTo(behind, MatType.CV_32F, -1, 255);
        var colour = decoded.CvtColor(ColorConversionCodes.BGRA2BGR);
        Cv2.BlendLinear(colour, white, front, behind, colour);
        return colour;
    }
}
