using CloneBench.Imaging;
using OpenCvSharp;

namespace CloneBench.Scoring.Fidelity;

/// <summary>
/// Cuts a page's ink into words: it finds the letters, joins them into lines, and splits each line at its spaces.
/// </summary>
internal static class WordFinder
{
    /// <summary>The colour step that bounds a letter. The palest legible text is well above it, and most borders below.</summary>
    public const byte LeastColourStep = 32;

    private const int SmallestSide = 6;
    private const int MostHeight = 120;
    private const int MostWidth = 720;

    /// <summary>A shape no taller than this is a ruled line, which must not join the words along it.</summary>
    private const int RuleHeight = 2;

    private const int LeastFrameHeight = 16;

    /// <summary>No letter is this many times the height of the next.</summary>
    private const int MostHeightRatio = 3;

    /// <summary>The letters of a word usually stand at most a seventh of their height apart.</summary>
    private const int HeightPerLetterGap = 7;

    /// <summary>A line with this many pieces, most of them as narrow as a letter, is set with extra letter spacing.</summary>
    private const int LeastSpacedLetters = 5;

    /// <summary>A page's words from top to bottom.</summary>
    public static List<WordShape> FindIn(TiledImage image)
    {
        var height = image.Grid.Size.Height;
        var outline = new RowPointers<byte>(image.Ink.Outline);
        var letters = ConnectedShapes
            .In(image.Ink.Outline, LeastColourStep)
            .Where(shape => shape is { Height: > RuleHeight and <= MostHeight, Width: <= MostWidth })
            .Where(shape => !IsFrame(shape, outline));
        var pieces = GroupLeftToRight(letters, height, mostGap: taller => Math.Max(1, taller / HeightPerLetterGap))
            .Select(BoundsOf);
        var lines = GroupLeftToRight(pieces, height, mostGap: taller => taller);

        List<WordShape> words = [];
        foreach (var line in lines)
        {
            WordShape? previous = null;
            foreach (var bounds in JoinSpacedLetters(line).Select(WithoutOutline).Where(HasSizeOfWord))
            {
                var word = new WordShape(image, bounds);
                if (previous is not null)
                    word.PutAfter(previous);
                words.Add(word);
                previous = word;
            }
        }

        return [.. words.OrderBy(word => word.Bounds.Y)];
    }

    /// <summary>Whether a shape is the border of a button or a field. Its text is a word by itself.</summary>
    private static unsafe bool IsFrame(Rect shape, RowPointers<byte> outline)
    {
        if (shape.Height < LeastFrameHeight || shape.Width < 1.5 * shape.Height)
            return false;

        // Only the middle half of each edge, because corners may be round. An outline is up to two pixels thick.
        bool IsSolid(int y) =>
            !new ReadOnlySpan<byte>(outline[y] + shape.X + shape.Width / 4, shape.Width / 2).ContainsAnyInRange<byte>(
                0,
                LeastColourStep - 1
            );
        return (IsSolid(shape.Top) || IsSolid(shape.Top + 1)) && (IsSolid(shape.Bottom - 1) || IsSolid(shape.Bottom - 2));
    }

    /// <summary>Adds each box to the group that ends just left of it, or starts a new group with it.</summary>
    /// <param name="boxes">In any order.</param>
    /// <param name="pageHeight">In pixels.</param>
    /// <param name="mostGap">How far apart two boxes of a group may be, given the height of the taller.</param>
    private static List<List<Rect>> GroupLeftToRight(IEnumerable<Rect> boxes, int pageHeight, Func<int, int> mostGap)
    {
        List<List<Rect>> groups = [];
        List<Rect> groupBounds = [];
        var latestGroupInRow = new int?[pageHeight];
        foreach (var box in boxes.OrderBy(box => box.X))
        {
            var latest = latestGroupInRow[box.Y + box.Height / 2];

            // Such as the hole of a large "o".
            if (latest is { } around && groupBounds[around].Contains(box))
                continue;

            if (latest is { } group && Continues(groupBounds[group], box, mostGap))
            {
                groups[group].Add(box);
                groupBounds[group] = groupBounds[group].Union(box);
            }
            else
            {
                group = groups.Count;
                groups.Add([box]);
                groupBounds.Add(box);
            }

            latestGroupInRow.AsSpan(box.Y, box.Height).Fill(group);
        }

        return groups;
    }

    private static bool Continues(Rect group, Rect box, Func<int, int> mostGap)
    {
        var taller = Math.Max(group.Height, box.Height);
        var shorter = Math.Min(group.Height, box.Height);
        return box.Right > group.Right && box.Left - group.Right <= mostGap(taller) && taller < MostHeightRatio * shorter;
    }

    /// <summary>
    /// In a heading such as "N E W S" each letter is a piece. There, only a gap well above the usual ends a word.
    /// </summary>
    private static List<Rect> JoinSpacedLetters(List<Rect> line)
    {
        var narrowPieces = line.Count(piece => piece.Width <= 1.3 * piece.Height);
        if (line.Count < LeastSpacedLetters || narrowPieces < 0.5 * line.Count)
            return line;

        int[] gaps = [.. line.Zip(line.Skip(1), (left, right) => right.Left - left.Right)];
        var usualGap = gaps.Order().ElementAt((gaps.Length - 1) / 2);
        if (usualGap > BoundsOf(line).Height / 2)
            return line;

        List<Rect> words = [line[0]];
        for (var i = 1; i < line.Count; i++)
        {
            if (gaps[i - 1] <= 1.5 * usualGap + 2)
                words[^1] = words[^1].Union(line[i]);
            else
                words.Add(line[i]);
        }

        return words;
    }

    private static Rect BoundsOf(List<Rect> boxes) => boxes.Aggregate((all, box) => all.Union(box));

    /// <summary>
    /// A colour step is stored in the pixel before it, so an outline starts one pixel above and left of its shape.
    /// </summary>
    private static Rect WithoutOutline(Rect box) => Rect.FromLTRB(box.Left + 1, box.Top + 1, box.Right, box.Bottom);

    private static bool HasSizeOfWord(Rect box) =>
        box.Height is >= SmallestSide and <= MostHeight && box.Width is >= SmallestSide and <= MostWidth;
}
