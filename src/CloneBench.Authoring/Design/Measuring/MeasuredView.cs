using CloneBench.Authoring.Design.Elements;
using CloneBench.Common.Css;

namespace CloneBench.Authoring.Design.Measuring;

/// <summary>The design of a site in one view.</summary>
internal sealed record MeasuredView(ViewSettings View, IReadOnlyList<DesignToken> Tokens)
{
    public IReadOnlyList<StyledScreen> Screens { get; private init; } = [];

    /// <summary>Every use of a value, whether or not the value became a token.</summary>
    public IReadOnlyList<ValueUse> Uses { get; private init; } = [];

    public IReadOnlyList<Component> Components { get; private init; } = [];

    /// <summary>States of elements that are no component, such as a row.</summary>
    public IReadOnlyList<ComponentState> OtherStates { get; private init; } = [];

    public IReadOnlyList<string> Columns { get; private init; } = [];

    /// <summary>Whether it was read from pixels, for want of computed styles.</summary>
    public bool IsApproximate => Screens.Count == 0;

    public DesignToken? this[string path] => Tokens.FirstOrDefault(token => token.Path == path);

    /// <param name="screens">At least one, all of one view.</param>
    public static MeasuredView Of(IReadOnlyList<StyledScreen> screens)
    {
        var states = ComponentStates.Find(screens);
        var uses = screens
            .SelectMany(screen => screen.Elements)
            .SelectMany(ValueUse.On)
            .Where(use => use.Weight > 0 || use.Element.State is not null)
            .ToList();
        var layout = PageLayout.Of(screens);
        var total = screens.Sum(screen => screen.Weight);
        List<DesignToken> tokens =
        [
            .. ColourRoles.Find(screens, uses),
            .. TypeScale.Find(screens, uses),
            .. SizeScales.Find(uses),
            .. layout.Tokens,
        ];
        var components = Component.FindAll(
            screens,
            states,
            Colour.Parse(tokens.Find(token => token.Path == "color.primary")?.Value)
        );
        return new(
            screens[0].View,
            [
                .. tokens
                    .OrderBy(token => token.Group)
                    .Select(token => token with { Coverage = token.Uses.Sum(use => use.Weight) / total }),
            ]
        )
        {
            Screens = screens,
            Uses = uses,
            Components = components,
            OtherStates = [.. states.Except(components.SelectMany(component => component.States))],
            Columns = layout.Columns,
        };
    }

    public List<DesignToken> In(TokenGroup group) => [.. Tokens.Where(token => token.Group == group)];
}
