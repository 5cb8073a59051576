using CloneBench.Browsing;
using OpenCvSharp;

namespace CloneBench.Findings.Pixels;

/// <summary>Draws the texts that fit the reference poorly in other fonts, and notes the font that fits.</summary>
internal static class FontSearch
{
    /// <summary>How many styles of text are tried in every font. The rest of each style's texts are tried in the best.</summary>
    private const int MaxStyles = 8;

    private const int MaxTextsPerStyle = 30;

    /// <summary>How much better than the clone's own font another must fit.</summary>
    private const double LeastAdvantage = 0.03;

    private static readonly Size Reach = new(48, 24);

    public static async Task SearchAsync(Tab tab, List<Sighting> sightings, PagePixels reference)
    {
        var texts = sightings.FindAll(sighting => sighting is { IsText: true, Sample: not null });
        var families = texts
            .SelectMany(text => new[] { text.Part["font-family"], text.Part.Host.Parent!["font-family"] })
            .Where(family => family != "")
            .CountBy(family => family)
            .OrderByDescending(entry => entry.Value)
            .Take(3)
            .Select(entry => entry.Key)
            .ToList();
        var styles = texts
            .Where(text => !text.IsFound || text.Likeness < SightingSearch.Certain)
            .GroupBy(text => (TextFont.Of(text.Part), text.Part.Host.Signature))
            .OrderByDescending(style => style.Sum(text => text.Part.Shown.Area * (1 - text.Likeness)))
            .Take(MaxStyles)
            .Select(style => style.OrderByDescending(text => WordsOf(text).Length).Take(MaxTextsPerStyle).ToList());

        foreach (var style in styles)
        {
            var own = TextFont.Of(style[0].Part);
            List<TextFont> fonts = [own, .. own.LikelyAlternatives(families)];
            var drawings = await TextDrawer.DrawAsync(tab, fonts.Select(font => (WordsOf(style[0]), font)));
            if (BestFont(fonts, [.. drawings.Select(drawing => Fit(style[0], drawing, reference).Likeness)]) is not { } best)
                continue;
            foreach (
                var (text, drawing) in style.Zip(await TextDrawer.DrawAsync(tab, style.Select(text => (WordsOf(text), best))))
            )
            {
                var (shift, likeness) = Fit(text, drawing, reference);
                if (likeness >= SightingSearch.Probable && (!text.IsFound || likeness > text.Likeness))
                    (text.IsFound, text.Font, text.Shift, text.Likeness) = (true, best, shift, likeness);
            }
        }

        SightingSearch.PredictTheRest(sightings);
    }

    private static string WordsOf(Sighting text) =>
        text.Part.Element.Sample?.Text ?? text.Part.Text[..Math.Min(28, text.Part.Text.Length)];

    /// <summary>The first font is the clone's own. Of fonts that fit equally, the earlier is the likelier.</summary>
    private static TextFont? BestFont(List<TextFont> fonts, List<double> likenesses)
    {
        if (likenesses.Count == 0)
            return null;
        var best = likenesses.IndexOf(likenesses.Max());
        return likenesses[best] >= Math.Max(SightingSearch.Probable, likenesses[0] + LeastAdvantage) ? fonts[best] : null;
    }

    /// <summary>A line keeps its middle when its font changes size, so the shift is measured there.</summary>
    private static (Point Shift, double Likeness) Fit(Sighting text, DrawnText drawing, PagePixels reference)
    {
        var sample = text.Sample!.Value;
        var start = new Point(sample.X, sample.Y + (sample.Height - drawing.Height) / 2);
        var (corner, likeness) = drawing.FindIn(reference, start + text.Shift, Reach);
        return (corner - start, likeness);
    }
}
