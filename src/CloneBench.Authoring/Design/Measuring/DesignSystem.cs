using CloneBench.Authoring.Design.Elements;
using CloneBench.Recordings;

namespace CloneBench.Authoring.Design.Measuring;

/// <summary>Another view of the site, with the tokens that have another value in it.</summary>
internal sealed record ViewVariant(MeasuredView Measured, IReadOnlyList<(DesignToken Token, string Value)> Changes)
{
    public ViewSettings View => Measured.View;

    public static ViewVariant Of(MeasuredView main, MeasuredView other)
    {
        var counterparts = TokenCounterparts.OnSameSite(other);
        string? ValueOf(DesignToken token) =>
            token switch
            {
                // The steps of a scale stay what they are when a heading moves to another step.
                { Group: TokenGroup.FontSize or TokenGroup.Space } => null,
                { Group: TokenGroup.Layout } => other[token.Path]?.Value,
                { Group: TokenGroup.Color, Name: "background" or "text" } when other.View.Scheme != main.View.Scheme =>
                    counterparts.ValueOf(token) ?? other[token.Path]?.Value,
                { Group: TokenGroup.Color, Name: "primary" } when other.View.Scheme != main.View.Scheme => counterparts.ValueOf(
                    token
                ) ?? ValueIfOnControls(other[token.Path]),
                _ => counterparts.ValueOf(token),
            };
        return new(
            other,
            [
                .. from token in main.Tokens
                let value = ValueOf(token)
                where value is not (null or TokenCounterparts.None) && value != token.Value
                select (token, value),
            ]
        );
    }

    // In a view without coloured controls, any stray colour is elected primary.
    private static string? ValueIfOnControls(DesignToken? primary) =>
        primary?.Uses.Any(use => use.Kind is ComponentKind.Button or ComponentKind.Link) == true ? primary.Value : null;
}

/// <summary>All that was measured of a site.</summary>
/// <param name="Title">The site's name, which is text from outside.</param>
/// <param name="Tours">What was looked at.</param>
/// <param name="Main">The view that the tokens are of: the widest, and light if there is a choice.</param>
/// <param name="Variants">The other views.</param>
/// <param name="Notes">What limits the measurement. They name recordings, so they are text from outside too.</param>
internal sealed record DesignSystem(
    string Title,
    IReadOnlyList<MeasuredTour> Tours,
    MeasuredView Main,
    IReadOnlyList<ViewVariant> Variants,
    IReadOnlyList<string> Notes
)
{
    public IEnumerable<MeasuredView> Views => [Main, .. Variants.Select(variant => variant.Measured)];

    public static DesignSystem Of(
        string title,
        IReadOnlyList<MeasuredTour> tours,
        IEnumerable<StyledScreen> screens,
        IReadOnlyList<string> notes
    )
    {
        var views = screens
            .GroupBy(screen => screen.View)
            .OrderBy(view => (-view.Key.Width, view.Key.Scheme == ColorScheme.Dark))
            .Select(view => MeasuredView.Of([.. view]))
            .ToList();
        return new(title, tours, views[0], [.. views.Skip(1).Select(view => ViewVariant.Of(views[0], view))], notes);
    }
}
