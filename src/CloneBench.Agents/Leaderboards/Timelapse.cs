using System.Text.Json;
using CloneBench.Common;
using CloneBench.Imaging;
using CloneBench.Results;
using OpenCvSharp;

namespace CloneBench.Agents.Leaderboards;

/// <summary>A GIF of the ranked agents' screenshots of one assertion, beside the reference, as the budget is spent.</summary>
internal sealed class Timelapse : IDisposable
{
    private const int MaxAgents = 8,
        MaxMoments = 24,
        CellSide = 360,
        Gap = 10,
        Caption = 24,
        Footer = 30;
    private const HersheyFonts Font = HersheyFonts.HersheySimplex;
    private const double FontScale = 0.45;

    private static readonly Scalar Paper = new(22, 17, 14),
        Well = new(59, 49, 43),
        Ink = new(240, 235, 232),
        Accent = new(255, 168, 154);

    private readonly PictureStore _pictures;
    private readonly Size _cell;
    private readonly int _columns;
    private readonly Mat _canvas;

    private Timelapse(PictureStore pictures, string reference, int cells)
    {
        using var picture = Picture.Load(pictures.PathOf(reference));
        var scale = (double)CellSide / Math.Max(picture.Width, picture.Height);
        (_pictures, _cell) = (pictures, new Size(Math.Max(160, picture.Width * scale), Math.Max(40, picture.Height * scale)));
        _columns =
            picture.Width < picture.Height ? Math.Min(cells, 6)
            : cells is 2 or 4 ? 2
            : 3;
        var rows = (cells + _columns - 1) / _columns;
        _canvas = new Mat(
            rows * (_cell.Height + Caption + Gap) + Footer,
            _columns * (_cell.Width + Gap) + Gap,
            MatType.CV_8UC3,
            Paper
        );
    }

    /// <summary>
    /// Its path, or null if there is no reference or no clone. Unranked trials appear only where none is ranked.
    /// </summary>
    public static string? Make(GalleryAssertion exhibit, Group group, PictureStore pictures, CancellationToken cancellation)
    {
        var reels = exhibit
            .Reels.Where(reel => reel.Standing == Standing.Ranked || group.Ranking.Count == 0)
            .Take(MaxAgents)
            .ToList();
        if (exhibit.Reference is not { } reference || reels.Count == 0)
            return null;
        var recipe = JsonSerializer.SerializeToUtf8Bytes(
            new
            {
                reference,
                reels,
                group.BudgetSeconds,
                group.Scripted,
            },
            Json.Compact
        );
        return pictures.Keep(recipe, ".gif", () =>
        {
            using var timelapse = new Timelapse(pictures, reference, reels.Count + 1);
            return timelapse.Film(reference, reels, group, cancellation);
        });
    }

    public void Dispose() => _canvas.Dispose();

    private byte[] Film(string reference, List<TrialFrames> reels, Group group, CancellationToken cancellation)
    {
        var gif = new GifWriter(_canvas.Size());
        var end = reels.Max(reel => reel.Frames[^1].Seconds);
        var steps = Math.Clamp(reels.Max(reel => reel.Frames.Count) * 2, 2, MaxMoments);
        var drawn = new GalleryFrame?[reels.Count];
        DrawCell(0, "Reference", "", reference);
        for (var step = 0; step <= steps; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            var seconds = step == steps ? end : end * step / steps;
            var changed = step == 0 ? new Rect(default, _canvas.Size()) : DrawClock(seconds, group);
            foreach (var (place, reel) in reels.Index())
            {
                var (frame, name) = (
                    reel.At(seconds),
                    reel.Standing == Standing.Ranked ? reel.Name : $"{reel.Name}, {BoardLabels.Of(reel.Standing)}"
                );
                if (drawn[place] is not { } before || before with { Seconds = frame.Seconds } != frame)
                    changed |= DrawCell(
                        place + 1,
                        name,
                        frame.Flagged is true ? "flagged"
                            : frame.Score is { } score ? Verdict.Show(score)
                            : "",
                        frame.Picture
                    );
                drawn[place] = frame;
            }

            gif.Add(_canvas, changed | DrawClock(seconds, group), TimeSpan.FromMilliseconds(step == steps ? 3000 : 6000 / steps));
        }

        return gif.Finish();
    }

    private Rect DrawCell(int place, string name, string score, string? path)
    {
        var box = new Rect(
            Gap + place % _columns * (_cell.Width + Gap),
            Gap + place / _columns * (_cell.Height + Caption + Gap),
            _cell.Width,
            _cell.Height + Caption
        );
        using Mat cell = new(_canvas, box),
            screen = new(cell, new Rect(new Point(0, Caption), _cell));
        cell.SetTo(Paper);
        screen.SetTo(Well);
        var scoreAt = _cell.Width - Width(score) - 2;
        using (var label = new Mat(cell, new Rect(0, 0, scoreAt - Gap, Caption)))
            Write(label, name, new Point(0, 15), Ink);
        Write(cell, score, new Point(scoreAt, 15), Accent);
        if (path is null)
        {
            Write(screen, "no screenshot", new Point((_cell.Width - Width("no screenshot")) / 2, _cell.Height / 2), Ink);
            return box;
        }

        using var picture = Picture.Load(_pictures.PathOf(path));
        var scale = Math.Min((double)_cell.Width / picture.Width, (double)_cell.Height / picture.Height);
        using var fitted = new Mat(
            screen,
            new Rect(
                0,
                0,
                Math.Max(1, (int)Math.Round(picture.Width * scale)),
                Math.Max(1, (int)Math.Round(picture.Height * scale))
            )
        );
        Cv2.Resize(picture.Pixels, fitted, fitted.Size(), interpolation: InterpolationFlags.Area);
        return box;
    }

    private Rect DrawClock(double seconds, Group group)
    {
        var box = new Rect(0, _canvas.Height - Footer, _canvas.Width, Footer);
        using var strip = new Mat(_canvas, box);
        strip.SetTo(Paper);
        var time = TimeSpan.FromSeconds(seconds);
        var shown = Durations.Show(time.TotalMinutes >= 10 ? TimeSpan.FromMinutes(Math.Round(time.TotalMinutes)) : time);
        Write(
            strip,
            $"{shown} of {Durations.Show(TimeSpan.FromSeconds(group.BudgetSeconds))}"
                + (group.Scripted ? ", scripted, no model" : ""),
            new Point(Gap, 19),
            Ink
        );
        Cv2.Rectangle(strip, new Rect(0, Footer - 4, (int)(box.Width * seconds / group.BudgetSeconds), 4), Accent, thickness: -1);
        return box;
    }

    private static int Width(string text) => text.Length == 0 ? 0 : Cv2.GetTextSize(text, Font, FontScale, 1, out _).Width;

    // OpenCV's fonts have ASCII alone.
    private static void Write(Mat target, string text, Point origin, Scalar colour)
    {
        if (text.Length > 0)
            Cv2.PutText(
                target,
                string.Concat(text.Take(80).Select(c => c is >= ' ' and <= '~' ? c : '?')),
                origin,
                Font,
                FontScale,
                colour,
                1,
                LineTypes.AntiAlias
            );
    }
}
