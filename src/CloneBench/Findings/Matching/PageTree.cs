using CloneBench.Browsing;
using CloneBench.Capture;
using CloneBench.Common;

namespace CloneBench.Findings.Matching;

/// <summary>A snapshot as a tree of pieces, in drawing order.</summary>
internal sealed class PageTree
{
    /// <summary>Deeper elements are hung on an ancestor, which bounds every walk of the tree.</summary>
    private const int MaxDepth = 100;

    private readonly List<PagePart> _pieces = [];

    /// <param name="snapshot">The page's elements.</param>
    /// <param name="screen">What the screenshot shows, in CSS pixels.</param>
    public PageTree(StyleSnapshot snapshot, Box screen)
    {
        IsDetailed = snapshot.FormatVersion is not null;
        Root = new PagePart(
            new PageElement
            {
                Role = "page",
                Selector = ":root",
                Tag = "html",
                Bounds = screen,
            },
            PagePartKind.Box,
            null,
            screen
        );
        Dictionary<int, (PagePart Piece, int Depth)> known = [];
        foreach (var element in snapshot.Elements)
        {
            var (parent, depth) = known.GetValueOrDefault(element.Parent ?? -1, (Root, 0));
            var piece = new PagePart(element, element.Image is null ? PagePartKind.Box : PagePartKind.Picture, parent, screen);
            parent.Children.Add(piece);
            known[element.Id] = depth < MaxDepth ? (piece, depth + 1) : (parent, depth);
            if (element.Text is { Length: > 0 })
                piece.Children.Add(new PagePart(element, PagePartKind.Text, piece, screen));
        }

        Number(Root);
    }

    /// <summary>Stands for the screen, and holds the root of each frame.</summary>
    public PagePart Root { get; }

    public IReadOnlyList<PagePart> Pieces => _pieces;

    /// <summary>Whether the snapshot has more than Cloning Bench's fields.</summary>
    public bool IsDetailed { get; }

    /// <summary>
    /// What is compared: the screen and a margin, so that what is pushed just out of view is not taken as missing.
    /// </summary>
    public static Box Surroundings(Box screen) => screen.Inflate(600);

    public static Task<StyleSnapshot> DescribeCloneAsync(Tab tab, Box screen) =>
        StyleSnapshot.TakeAsync(tab, "describeClone", frame => new
        {
            Screen = screen.Offset(-frame.X, -frame.Y),
            Surroundings = Surroundings(screen).Offset(-frame.X, -frame.Y),
        });

    /// <summary>The piece and all that is in it.</summary>
    public IEnumerable<PagePart> Within(PagePart piece) => _pieces.Skip(piece.Order).Take(piece.Last - piece.Order + 1);

    /// <summary>The smallest element that covers most of the box.</summary>
    public PagePart? ElementAt(Box box) =>
        _pieces
            .Skip(1)
            .Where(piece =>
                piece.Kind != PagePartKind.Text && piece.Shown.Inflate(3).Intersect(box).Area >= 0.8 * box.Area && piece.IsShown
            )
            .MinBy(piece => (piece.Shown.Area, -piece.Order));

    private void Number(PagePart piece)
    {
        piece.Order = _pieces.Count;
        _pieces.Add(piece);
        piece.Children.ForEach(Number);
        piece.Last = _pieces.Count - 1;
    }
}
