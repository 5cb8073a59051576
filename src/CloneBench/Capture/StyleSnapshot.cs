using CloneBench.Browsing;
using CloneBench.Common;
using CloneBench.Recordings;

namespace CloneBench.Capture;

/// <summary>A visible element. Cloning Bench's recordings have only the fields up to <see cref="Styles"/>.</summary>
internal sealed record PageElement
{
    public int Id { get; init; }

    /// <summary>The ARIA role, or else the tag.</summary>
    public string Role { get; init; } = "";

    public string Name { get; init; } = "";

    public string Selector { get; init; } = "";

    /// <summary>In CSS pixels from the viewport's corner.</summary>
    public Box Bounds { get; init; }

    /// <summary>Computed styles by their camelCase names.</summary>
    public IReadOnlyDictionary<string, string> Styles { get; init; } = new Dictionary<string, string>();

    public string? Tag { get; init; }

    /// <summary>The text in the element itself, not in its child elements.</summary>
    public string? Text { get; init; }

    /// <summary>The <see cref="Id"/> of the nearest ancestor that is listed.</summary>
    public int? Parent { get; init; }

    /// <summary>Where <see cref="Text"/> is drawn. Absent for a form field.</summary>
    public Box? TextBounds { get; init; }

    /// <summary>Whether another element lies over the middle of the text.</summary>
    public bool? Covered { get; init; }

    /// <summary>The only area in which it can be seen, if an ancestor cuts some of it off. Empty if it is transparent.</summary>
    public Box? Clip { get; init; }

    /// <summary>What a picture shows: a file's name, an icon font's character, or else its tag.</summary>
    public string? Image { get; init; }

    /// <summary>Sizes, offsets and automatic margins as the style sheet gives them, by their CSS names.</summary>
    public IReadOnlyDictionary<string, string>? Declared { get; init; }

    public bool? Scrolled { get; init; }

    /// <summary>What a fix needs to know of a clone's element. Never stored.</summary>
    public SelectorParts? Handles { get; init; }

    /// <summary>The start of a clone's <see cref="Text"/>, to look for in a screenshot. Never stored.</summary>
    public TextSample? Sample { get; init; }
}

/// <summary>The contents of styles.json.</summary>
internal sealed record StyleSnapshot(Viewport Viewport, IReadOnlyList<PageElement> Elements)
{
    public const int CurrentFormatVersion = 1;

    /// <summary>Absent in Cloning Bench's recordings.</summary>
    public int? FormatVersion { get; init; }

    /// <summary>See <see cref="PageSource.HashAsync"/>. Only for a site that was recorded on this machine.</summary>
    public string? SourceHash { get; init; }

    /// <summary>Describes the elements of every frame in the tab.</summary>
    public static async Task<StyleSnapshot> TakeAsync(Tab tab, bool viewportOnly)
    {
        var snapshot = await TakeAsync(tab, "describeElements", _ => new { viewportOnly });
        var isLocal = Uri.TryCreate(tab.Page.Url, UriKind.Absolute, out var url) && url.IsLoopback;
        return viewportOnly || !isLocal
            ? snapshot
            : snapshot with
            {
                SourceHash = await PageSource.HashAsync(tab).UnlessPageIsGone(),
            };
    }

    /// <summary>Joins what a function of the page script says of each frame.</summary>
    public static async Task<StyleSnapshot> TakeAsync(Tab tab, string function, Func<PlacedFrame, object> argument)
    {
        List<PageElement> elements = [];
        foreach (var placed in await tab.FramesAsync())
        {
            var (first, x, y) = (elements.Count, placed.X, placed.Y);
            var described = await placed.Frame.CallAsync<List<PageElement>>(function, argument(placed)).UnlessPageIsGone() ?? [];
            // A page that has replaced built-in objects can make the script say anything.
            var whole = described.Where(element =>
                element is { Role: not null, Name: not null, Selector: not null, Styles: not null }
            );
            elements.AddRange(
                whole.Select(element =>
                    element with
                    {
                        Id = first + element.Id,
                        Parent = first + element.Parent,
                        Bounds = element.Bounds.Offset(x, y),
                        TextBounds = element.TextBounds?.Offset(x, y),
                        Clip = element.Clip?.Offset(x, y),
                    }
                )
            );
        }

        return new StyleSnapshot(tab.Viewport, elements) { FormatVersion = CurrentFormatVersion };
    }
}
