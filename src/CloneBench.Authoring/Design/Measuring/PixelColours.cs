using CloneBench.Authoring.Design.Elements;
using CloneBench.Common.Css;
using CloneBench.Imaging;
using OpenCvSharp;

namespace CloneBench.Authoring.Design.Measuring;

/// <summary>
/// Colours read from pixels, for when there are no computed styles. It cannot tell an illustration from the interface.
/// </summary>
internal sealed class PixelColours
{
    /// <summary>Colours nearer than this are taken for one, blurred by compression.</summary>
    public const double SameColour = 0.012;

    private const int MaxSamples = 300_000;
    private const int MaxShades = 4000;
    private const int StrokeWidth = 3;

    private readonly Dictionary<Colour, double> _areas = [];
    private readonly Dictionary<(Colour TextColour, Colour Background), double> _strokes = [];

    public void Add(Picture picture)
    {
        var rowStep = Math.Max(1, picture.Width * picture.Height / MaxSamples);
        var share = (double)rowStep / (picture.Width * picture.Height);
        var rows = picture.Pixels.AsRows<Vec3b>();
        for (var y = 0; y < picture.Height; y += rowStep)
        {
            var row = rows[y].ToArray();
            var colours = Array.ConvertAll(row, pixel => new Colour(pixel.Item2, pixel.Item1, pixel.Item0));
            Colour At(int x) => colours[Math.Clamp(x, 0, colours.Length - 1)];
            for (var x = 0; x < row.Length; x++)
            {
                var (here, left, right) = (At(x), At(x - StrokeWidth), At(x + StrokeWidth));
                if (Alike(here, left) && Alike(here, right))
                    _areas[here] = _areas.GetValueOrDefault(here) + share;
                else if (Alike(left, right))
                    _strokes[(here, left)] = _strokes.GetValueOrDefault((here, left)) + share;
            }
        }
    }

    public List<DesignToken> Tokens()
    {
        var areas = Merge(
            _areas.Count > 0
                ? _areas.Select(area => (area.Key, area.Value))
                : _strokes.Select(stroke => (stroke.Key.TextColour, stroke.Value))
        );
        if (areas is not [var page, .. var rest])
            return [];
        var total = Math.Max(1, _areas.Values.Sum() + _strokes.Values.Sum());
        IEnumerable<DesignToken> Named(string name, string role, int count, IEnumerable<(Colour Colour, double Share)> colours) =>
            colours
                .Take(count)
                .Select(
                    (found, n) =>
                        new DesignToken(TokenGroup.Color, WeightedGroup.Numbered(name, n), found.Colour.Hex, role, [])
                        {
                            Coverage = found.Share / total,
                        }
                );

        // The edges of letters blend with the page, so the text colour is the commonest of those that stand out.
        var inks = Merge(
            _strokes
                .Where(stroke => Alike(stroke.Key.Background, page.Colour) && stroke.Key.TextColour.Contrast(page.Colour) >= 2.5)
                .Select(stroke => (stroke.Key.TextColour, stroke.Value))
        );
        var text = inks.Where(ink => !ink.Colour.IsVivid).Take(1);
        var seen = rest.FindAll(area => area.Share >= 0.0005 * total);
        var vivid = seen.Where(area => area.Colour.IsVivid).OrderByDescending(area => area.Share * area.Colour.Chroma).ToList();
        var quiet = seen.FindAll(area => !area.Colour.IsVivid && area.Share >= 0.004 * total);
        return
        [
            .. Named("background", "The largest area", 1, [page]),
            .. Named("primary", "The most prominent vivid colour", 1, vivid),
            .. Named("text", "Thin strokes on the background", 1, text),
            .. Named("surface", "Areas close to the background", 4, quiet.Where(area => area.Colour.Contrast(page.Colour) < 2)),
            .. Named(
                "surface-inverse",
                "Areas that contrast with the background",
                3,
                quiet.Where(area => area.Colour.Contrast(page.Colour) >= 2)
            ),
            .. Named("accent", "Another vivid colour", 5, vivid.Skip(1)),
        ];
    }

    private static bool Alike(Colour one, Colour other) =>
        Math.Abs(one.R - other.R) + Math.Abs(one.G - other.G) + Math.Abs(one.B - other.B) <= 6;

    /// <summary>
    /// Each colour joins a commoner one that is near it, so what remains are colours that some pixel really has.
    /// </summary>
    private static List<(Colour Colour, double Share)> Merge(IEnumerable<(Colour Colour, double Share)> shades)
    {
        List<(Colour Colour, double Share)> merged = [];
        foreach (var shade in shades.Rank(shade => shade.Colour, shade => shade.Share).Take(MaxShades))
        {
            var near = merged.FindIndex(kept => kept.Colour.Distance(shade.Key) < SameColour);
            if (near >= 0)
                merged[near] = (merged[near].Colour, merged[near].Share + shade.Weight);
            else if (merged.Count < 100)
                merged.Add((shade.Key, shade.Weight));
        }

        return [.. merged.OrderByDescending(colour => colour.Share)];
    }
}
