using System.Runtime.CompilerServices;

namespace CloneBench.Scoring.Fidelity;

/// <summary>Goes through a page's words outwards from one height, the nearest lines first.</summary>
internal struct NearestFirst
{
    private readonly int[] tops;
    private readonly int y;
    private readonly int reach;
    private int above;
    private int below;

    /// <param name="tops">The top of each word, in rising order.</param>
    /// <param name="y">Where to start.</param>
    /// <param name="reach">How far to go, up and down.</param>
    public NearestFirst(int[] tops, int y, int reach)
    {
        (this.tops, this.y, this.reach) = (tops, y, reach);
        var found = Array.BinarySearch(tops, y);
        below = found < 0 ? ~found : found;
        above = below - 1;
    }

    /// <summary>Gives the index of the next word, or false when none is left within reach.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryNext(out int index)
    {
        var distanceAbove = above >= 0 ? y - tops[above] : int.MaxValue;
        var distanceBelow = below < tops.Length ? tops[below] - y : int.MaxValue;
        index = distanceAbove < distanceBelow ? above-- : below++;
        return Math.Min(distanceAbove, distanceBelow) <= reach;
    }
}
