using CloneBench.Browsing;
using CloneBench.Recordings;

namespace CloneBench.Authoring.Exploring;

/// <summary>Something a user can press, choose from or type into, as survey.js describes it.</summary>
/// <param name="Target">How a screenplay finds it.</param>
/// <param name="Identity">The same for the same control in another state.</param>
/// <param name="Surroundings">The heading that it stands under, unless pages share it.</param>
/// <param name="Family">The same for the like controls of a list.</param>
/// <param name="Intent">The words that may tell what it does.</param>
internal sealed record Control(Target Target, string Identity, string Surroundings, string Family, string Intent)
{
    public string? Href { get; init; }

    public bool IsDownload { get; init; }

    public bool IsField { get; init; }

    /// <summary>For a list, an option to choose, or empty if it has no other.</summary>
    public string? Option { get; init; }

    public bool HasSubmenu { get; init; }

    /// <summary>Whether it is a fault if pressing it does nothing.</summary>
    public bool MustReact { get; init; }

    /// <summary>Whether it is tried only as part of its form.</summary>
    public bool InForm { get; init; }

    public string DisplayName => NameOf(Target);

    public bool IsDestructive =>
        DestructiveWords.AreIn(Intent) || (Uri.TryCreate(Href, UriKind.Absolute, out var url) && DestructiveWords.AreIn(url));

    /// <summary>For people. A control without a name goes by the end of its selector.</summary>
    public static string NameOf(Target target) => (target with { Selector = target.Selector?.Split(" > ")[^1] }).ToString();
}

internal enum FieldKind
{
    /// <summary>Takes any words.</summary>
    Text,

    /// <summary>A number that makes no sense below zero.</summary>
    Count,
    Choice,
    Tick,
    Other,
}

internal sealed record FormField(Target Target, FieldKind Kind, string Value, bool IsFilled);

/// <summary>Fields that are sent together, by <paramref name="Submit"/> or else by Enter.</summary>
internal sealed record Form(
    string Identity,
    string Surroundings,
    string Intent,
    bool IsSearch,
    IReadOnlyList<FormField> Fields,
    Target? Submit
);

internal sealed record BrokenImage(string Url, string Selector);

/// <param name="Lines">Each piece of visible text.</param>
/// <param name="Overflow">By how many pixels the page is wider than the window.</param>
/// <param name="Complaints">Fields and messages that are marked as errors.</param>
/// <param name="TypedMarkup">Elements that came from <see cref="FormMoves.Markup"/>.</param>
internal sealed record PageText(IReadOnlyList<string> Lines, int Overflow, int Complaints, int TypedMarkup)
{
    public static PageText Join(IReadOnlyList<PageText> frames) =>
        new(
            [.. frames.SelectMany(frame => frame.Lines)],
            frames is [var top, ..] ? top.Overflow : 0,
            frames.Sum(frame => frame.Complaints),
            frames.Sum(frame => frame.TypedMarkup)
        );

    /// <summary>The lines that are here more often than in <paramref name="before"/>.</summary>
    public List<string> Since(PageText before)
    {
        var left = before.Lines.CountBy(line => line).ToDictionary();
        return [.. Lines.Where(line => (left[line] = left.GetValueOrDefault(line) - 1) < 0)];
    }
}

/// <summary>One look at a page and at the frames in it that are the site's own.</summary>
internal sealed record PageSurvey(
    string Title,
    IReadOnlyList<string> Outline,
    IReadOnlyList<Control> Controls,
    IReadOnlyList<Form> Forms,
    IReadOnlyList<BrokenImage> BrokenImages,
    IReadOnlyDictionary<string, string> Stored,
    int? ScrollEnd,
    PageText Text
)
{
    /// <summary>Null for a document without scripts, such as a PDF.</summary>
    public static async Task<PageSurvey?> TakeAsync(IReadOnlyList<PlacedFrame> frames)
    {
        List<PageSurvey> parts = [];
        foreach (var placed in frames)
        {
            if (await placed.Frame.CallAsync<PageSurvey>("survey").UnlessPageIsGone() is { } part)
                parts.Add(placed.Frame.ParentFrame is null ? part : part.PlacedIn(placed));
        }

        return parts is not [var top, ..]
            ? null
            : top with
            {
                Outline = [.. parts.SelectMany(part => part.Outline)],
                Controls = [.. parts.SelectMany(part => part.Controls)],
                Forms = [.. parts.SelectMany(part => part.Forms)],
                BrokenImages = [.. parts.SelectMany(part => part.BrokenImages)],
                Text = PageText.Join([.. parts.Select(part => part.Text)]),
            };
    }

    private PageSurvey PlacedIn(PlacedFrame frame)
    {
        // A selector would be tried in every frame.
        Target Placed(Target target) => target with { Selector = null, Bounds = target.Bounds?.Offset(frame.X, frame.Y) };

        return this with
        {
            Controls = [.. Controls.Select(control => control with { Target = Placed(control.Target) })],
            Forms =
            [
                .. Forms.Select(form =>
                    form with
                    {
                        Fields = [.. form.Fields.Select(field => field with { Target = Placed(field.Target) })],
                        Submit = form.Submit is null ? null : Placed(form.Submit),
                    }
                ),
            ],
        };
    }
}
