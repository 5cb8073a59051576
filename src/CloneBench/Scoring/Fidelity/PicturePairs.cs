using OpenCvSharp;

namespace CloneBench.Scoring.Fidelity;

/// <summary>
/// Pairs the reference's pictures with areas of the subject. It searches only for those whose tiles were not found.
/// </summary>
internal sealed class PicturePairs(TiledImage reference, TiledImage subject, IReadOnlyList<TileMatch> tiles) : IDisposable
{
    /// <summary>One search is allowed for this many tiles of the page, which is about ten for a screen.</summary>
    private const int TilesPerSearch = 400;

    /// <summary>A picture that is this alike where its tiles went is not looked for elsewhere.</summary>
    private const float GoodEnough = 0.9f;

    /// <summary>The likeness that the best of a whole search can reach by chance.</summary>
    private const float BestByChance = 0.45f;

    /// <summary>How far from a picture, in pixels, other content tells where it probably went.</summary>
    private const int Surroundings = 96;

    private readonly Lazy<BrightnessSums> expected = new(() => new BrightnessSums(reference));
    private readonly Lazy<BrightnessSums> actual = new(() => new BrightnessSums(subject));
    private int searchesLeft = 4 + reference.Grid.Count / TilesPerSearch;

    /// <summary>The best match of a picture, however poor. The largest pictures should be asked for first.</summary>
    public PictureMatch Match(Rect picture)
    {
        var shift = CommonestShift(Rect.Inflate(picture, Surroundings, Surroundings));
        var shifts = new[] { default, CommonestShift(picture), shift }.Distinct();
        var best = shifts.Select(shift => MatchAt(picture, picture + shift)).MaxBy(match => match.Likeness)!;
        if (best.Likeness >= GoodEnough || searchesLeft == 0)
            return best;

        searchesLeft--;
        var isFarOff = Math.Abs(shift.X) > picture.Width / 4 || Math.Abs(shift.Y) > picture.Height / 4;
        var found = MatchAt(
            picture,
            PictureSearch.Find(picture, isFarOff ? [default, shift] : [shift], expected.Value, actual.Value)
        );
        return found.Likeness > Math.Max(BestByChance, best.Likeness + 0.05f) ? found : best;
    }

    public void Dispose()
    {
        if (expected.IsValueCreated)
            expected.Value.Dispose();
        if (actual.IsValueCreated)
            actual.Value.Dispose();
    }

    private PictureMatch MatchAt(Rect picture, Rect area) => new(reference.Grid, picture, area, expected.Value, actual.Value);

    private Point CommonestShift(Rect area) =>
        reference
            .Grid.Under(area)
            .Where(tile => tiles[tile].IsTrusted && reference.Ink.Detail[tile] > reference.Ink.Line[tile])
            .CountBy(tile => tiles[tile].Shift)
            .OrderByDescending(votes => votes.Value)
            .FirstOrDefault()
            .Key;
}
