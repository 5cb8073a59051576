using OpenCvSharp;

namespace CloneBench.Scoring.Fidelity;

/// <summary>A word, an icon or another small mark that stands apart. Nothing is read: it is only a shape.</summary>
internal sealed class WordShape(TiledImage image, Rect bounds)
{
    public Rect Bounds => bounds;

    /// <summary>The word before this one on its line.</summary>
    public WordShape? Previous { get; private set; }

    /// <summary>The word after this one on its line.</summary>
    public WordShape? Next { get; private set; }

    /// <summary>Whether a word of the other image, or the same drawing in the same place, already stands for it.</summary>
    public bool IsPaired { get; set; }

    /// <summary>Made on first use, when the image must not yet be disposed.</summary>
    public WordThumbnail Thumbnail => field ??= new WordThumbnail(image, bounds);

    public void PutAfter(WordShape previous)
    {
        Previous = previous;
        previous.Next = this;
    }
}
