using CloneBench.Authoring.Design.Elements;
using CloneBench.Common.Css;

namespace CloneBench.Authoring.Design.Measuring;

/// <summary>Finds the steps that a site uses for spacing, corners and depth, and its gradients.</summary>
internal static class SizeScales
{
    private const int MaxSpaces = 12;
    private const int MaxRadii = 8;
    private const int MaxShadows = 5;
    private const int MaxGradients = 4;

    // From this size up, a radius means "as round as it gets".
    private const int PillRadius = 100;

    public static List<DesignToken> Find(IReadOnlyList<ValueUse> uses)
    {
        List<WeightedGroup<string, ValueUse>> Top(StyleAspect aspect, int count) =>
            [.. uses.Where(use => use.Aspect == aspect && use.Element.State is null).ByValue().Take(count)];

        var (spaces, radii) = (Top(StyleAspect.Space, MaxSpaces), Top(StyleAspect.Radius, MaxRadii));
        var round = radii
            .Where(radius => CssValue.Pixels(radius.Key) is not < PillRadius)
            .GroupBy(radius => radius.Key == "50%" ? "circle" : "pill");
        return
        [
            .. Top(StyleAspect.Gradient, MaxGradients)
                .Select(
                    (gradient, n) =>
                        new DesignToken(
                            TokenGroup.Gradient,
                            WeightedGroup.Numbered("fill", n),
                            gradient.Key,
                            "Gradient",
                            gradient.Items
                        )
                ),
            .. spaces
                .Where(space => space.Weight >= 0.01 * spaces[0].Weight)
                .OrderBy(space => CssValue.Pixels(space.Key))
                .Select(space => new DesignToken(
                    TokenGroup.Space,
                    space.Key[..^2].Replace('.', '_'),
                    space.Key,
                    "Padding, margin or gap",
                    space.Items
                )),
            .. Steps(
                TokenGroup.Radius,
                "Corner radius",
                radii.FindAll(radius => CssValue.Pixels(radius.Key) < PillRadius),
                radius => CssValue.Pixels(radius) ?? 0
            ),
            .. round.SelectMany(shape =>
                shape.Select(
                    (radius, n) =>
                        new DesignToken(
                            TokenGroup.Radius,
                            WeightedGroup.Numbered(shape.Key, n),
                            radius.Key,
                            "Fully round",
                            radius.Items
                        )
                )
            ),
            .. Steps(TokenGroup.Shadow, "Shadow", Top(StyleAspect.Shadow, MaxShadows), shadow =>
                ShadowLayer.ParseAll(shadow).Sum(layer => layer.Blur + layer.Y)
            ),
        ];
    }

    /// <summary>The largest of 8, 5 and 4 px that most of the spacing is a multiple of.</summary>
    public static int? GridOf(IReadOnlyList<DesignToken> spaces) =>
        ((int?[])[8, 5, 4]).FirstOrDefault(unit =>
            spaces.Count > 2
            && spaces.Where(space => CssValue.Pixels(space.Value) % unit == 0).Sum(space => space.Coverage)
                >= 0.85 * spaces.Sum(space => space.Coverage)
        );

    /// <summary>From small to large, with the one that covers most as <c>base</c>.</summary>
    private static IEnumerable<DesignToken> Steps(
        TokenGroup group,
        string role,
        List<WeightedGroup<string, ValueUse>> ranked,
        Func<string, double> size
    )
    {
        var steps = ranked.OrderBy(step => size(step.Key)).ToList();
        return steps.Select(
            (step, n) => new DesignToken(group, DesignToken.StepName(n, steps.IndexOf(ranked[0])), step.Key, role, step.Items)
        );
    }
}
