using OpenCvSharp;

namespace CloneBench.Scoring.Fidelity;

/// <summary>Looks far and wide, on shrunken pages, for what has no words to be found by: photos, charts and drawings.</summary>
internal static class BlockSearch
{
    /// <summary>How many times the pages are shrunk. A block is a tile of the shrunken page.</summary>
    public const int Zoom = 4;

    /// <summary>Pixels of the page, each way.</summary>
    private const int Reach = 208;

    /// <summary>The share of a block's detail that must still be unfound, and its least weight: a few letters.</summary>
    private const float LeastShare = 0.75f,
        LeastWeight = 3000;

    /// <summary>One block in this many is looked for at most. What one finds is handed on to the rest of its picture.</summary>
    private const int BlocksPerSearch = 16;

    /// <summary>
    /// Parts of the reference and about where they went. Blocks that the caller finds meanwhile are passed over.
    /// </summary>
    public static IEnumerable<(Rect Area, Point Shift)> Leads(
        TiledImage reference,
        TiledImage subject,
        IReadOnlyList<TileMatch> matches
    )
    {
        var (grid, detail) = (reference.Grid, reference.Ink.Detail);
        var blocks = TileGrid.Covering(TiledImage.SizeOf(grid.Size, Zoom));
        Rect AreaOf(int block) => new(blocks.Corner(block) * Zoom, new Size(Zoom * TileGrid.Side, Zoom * TileGrid.Side));
        float Unfound(int block) => grid.Under(AreaOf(block)).Sum(tile => matches[tile].IsTrusted ? 0 : detail[tile]);
        bool IsLost(int block) =>
            Unfound(block) >= Math.Max(LeastWeight, LeastShare * grid.Under(AreaOf(block)).Sum(tile => detail[tile]));

        int[] lost = [.. Enumerable.Range(0, blocks.Count).Where(IsLost).OrderByDescending(Unfound)];
        if (lost.Length == 0)
            yield break;

        using TiledImage expected = new(reference.Colours, blocks, Zoom, []),
            actual = new(subject.Colours, blocks, Zoom, []);
        var search = new TileSearch(expected.Ink, actual.Ink);
        foreach (var block in lost.Where(IsLost).Take(1 + blocks.Count / BlocksPerSearch))
        {
            if (search.LookFor(block, default, Reach / Zoom) is { Likeness: > 0 } match)
                yield return (AreaOf(block), match.Shift * Zoom);
        }
    }
}
