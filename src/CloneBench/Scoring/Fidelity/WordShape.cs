using CloneBench.Imaging;
using OpenCvSharp;

namespace CloneBench.Scoring.Fidelity;

/// <summary>A word, an icon or another small mark that stands apart. Nothing is read: it is only a shape.</summary>
internal sealed class WordShape(TiledImage sheet, Rect bounds)
{
    private const int Shortest = 6;
    private const int Tallest = 80;
    private const int Widest = 480;

    /// <summary>A shape no taller than this is a rule, which must not join the words along it.</summary>
    private const int RuleHeight = 2;

    /// <summary>The colour step that bounds a mark. The palest legible text is well above it, and most borders below.</summary>
    private const byte LeastStep = 32;

    /// <summary>Letters stand at most a seventh of their height apart, and none is three times the height of the next.</summary>
    private const int HeightPerGap = 7,
        MostHeightRatio = 3;

    public Rect Bounds => bounds;

    /// <summary>Made on first use, when the sheet must still be open.</summary>
    public WordThumbnail Thumbnail => field ??= new WordThumbnail(sheet, bounds);

    /// <summary>A page's words from top to bottom.</summary>
    public static IEnumerable<WordShape> FindIn(TiledImage sheet)
    {
        var letters = ConnectedShapes
            .In(sheet.Ink.Outline, LeastStep)
            .Where(shape => shape is { Height: > RuleHeight and <= Tallest, Width: <= Widest });

        // A step is held by the pixel before it, so an outline starts one pixel early.
        return Join(letters.OrderBy(letter => letter.X), sheet.Grid.Size.Height)
            .Select(box => Rect.FromLTRB(box.Left + 1, box.Top + 1, box.Right, box.Bottom))
            .Where(box => box.Height is >= Shortest and <= Tallest && box.Width is >= Shortest and <= Widest)
            .OrderBy(box => box.Y)
            .Select(box => new WordShape(sheet, box));
    }

    /// <summary>Joins each letter, from left to right, to a word that ends less than a space before it.</summary>
    private static List<Rect> Join(IEnumerable<Rect> letters, int pageHeight)
    {
        List<Rect> words = [];
        var latestInRow = new int?[pageHeight];
        foreach (var letter in letters)
        {
            if (latestInRow[letter.Y + letter.Height / 2] is { } word && Continues(words[word], letter))
            {
                words[word] = words[word].Union(letter);
            }
            else
            {
                word = words.Count;
                words.Add(letter);
            }

            latestInRow.AsSpan(letter.Y, letter.Height).Fill(word);
        }

        return words;
    }

    private static bool Continues(Rect word, Rect letter)
    {
        var (taller, shorter) = (Math.Max(word.Height, letter.Height), Math.Min(word.Height, letter.Height));
        return letter.Right > word.Right
            && letter.Left - word.Right <= Math.Max(1, taller / HeightPerGap)
            && taller < MostHeightRatio * shorter;
    }
}
