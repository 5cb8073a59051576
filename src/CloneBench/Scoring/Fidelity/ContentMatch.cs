using OpenCvSharp;

namespace CloneBench.Scoring.Fidelity;

/// <summary>Where the reference's content is in the subject: its tiles, its words and its pictures.</summary>
internal sealed class ContentMatch
{
    /// <summary>
    /// A drawing is looked for at other sizes if this much of its detail was not found: about a letter's weight.
    /// </summary>
    private const float LeastMissingDetail = 1000;

    public ContentMatch(TiledImage reference, TiledImage subject)
    {
        // The cheapest search goes first, and each spends its time only on what those before it left.
        var search = new TileSearch(reference.Ink, subject.Ink);
        Tiles = search.Matches;
        search.LookInPlace();

        var expectedWords = WordsOf(reference, search);
        SubjectWords = WordsOf(subject, search);
        Words = WordSearch.Pair(expectedWords, SubjectWords);
        foreach (var word in Words)
            search.Follow(word.Expected.Bounds, word.Shift);

        search.LookAround();
        search.LookUpAndDown();
        foreach (var (area, shift) in BlockSearch.Leads(reference, subject, search.Matches))
            search.Follow(area, shift, reach: BlockSearch.Zoom);
        search.ShareShifts();

        Photos = PictureFinder.Photos(reference);
        var drawings = PictureFinder
            .Drawings(reference, Photos, expectedWords)
            .Where(drawing => IsMostlyMissing(reference, drawing));
        using var pairs = new PicturePairs(reference, subject, Tiles);
        Pictures = [.. Photos.Concat(drawings).Select(pairs.Match)];
        foreach (var picture in Pictures.Where(picture => picture is { IsResized: false, Likeness: > 0.5f }))
            search.Follow(picture.Expected, picture.Shift, reach: 2);

        Boxes = SolidBoxes.FindIn(reference);
    }

    /// <summary>For each tile of the reference, where the same drawing is.</summary>
    public IReadOnlyList<TileMatch> Tiles { get; }

    public List<WordMatch> Words { get; }

    /// <summary>All of the subject's words, matched or not.</summary>
    public List<WordShape> SubjectWords { get; }

    /// <summary>The reference's photos and videos.</summary>
    public List<Rect> Photos { get; }

    /// <summary>The reference's <see cref="SolidBoxes"/>.</summary>
    public List<Rect> Boxes { get; }

    /// <summary>The best match of each photo, and of each drawing whose tiles were not found.</summary>
    public List<PictureMatch> Pictures { get; }

    /// <summary>An image's words. Those that are drawn alike in the same place of both images count as paired.</summary>
    private static List<WordShape> WordsOf(TiledImage image, TileSearch search)
    {
        var words = WordFinder.FindIn(image);
        foreach (var word in words)
            word.IsPaired = image.Grid.Under(word.Bounds).All(search.IsInPlace);
        return words;
    }

    private bool IsMostlyMissing(TiledImage reference, Rect area)
    {
        var detail = reference.Ink.Detail;
        var whole = reference.Grid.Under(area).Sum(tile => detail[tile]);
        var missing = reference.Grid.Under(area).Sum(tile => Tiles[tile].Correlation >= TileMatch.Certain ? 0 : detail[tile]);
        return missing >= Math.Max(LeastMissingDetail, whole / 2);
    }
}
