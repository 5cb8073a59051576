using CloneBench.Authoring.Design.Elements;

namespace CloneBench.Authoring.Design.Measuring;

/// <summary>
/// Learns what a token has become elsewhere by looking at the same elements there. Comparing two sets of tokens by name would
/// report a difference wherever two tours merely show different pages.
/// </summary>
/// <param name="twinsOf">The elements elsewhere that may be the one where a value was seen, likeliest first.</param>
internal sealed class TokenCounterparts(Func<ValueUse, IEnumerable<StyledElement>> twinsOf)
{
    public const string None = "none";

    private const int MaxSightings = 150;

    /// <summary>The same site in another view has the same markup.</summary>
    public static TokenCounterparts OnSameSite(MeasuredView other)
    {
        var elements = other
            .Screens.SelectMany(screen => screen.Elements)
            .Where(element => element.VisibleArea > 0)
            .ToLookup(element => element.Identity);
        return new(use =>
            elements[use.Element.Identity]
                .Where(twin => twin.State == use.Element.State && (!use.IsText || twin.Text is not null))
        );
    }

    /// <summary>A clone shares no markup, but shows the same words in about the same places.</summary>
    public static TokenCounterparts OnClone(MeasuredView clone)
    {
        static string Start(string? text) => text is null ? "" : text[..Math.Min(text.Length, 30)];
        var screens = clone.Screens.ToLookup(screen => (screen.Tour.Name, screen.StepIndex));
        return new(use =>
        {
            var element = use.Element;
            var others = screens[(element.Screen.Tour.Name, element.Screen.StepIndex)]
                .SelectMany(screen => screen.Elements)
                .Where(other => other.VisibleArea > 0);
            if (use.IsText)
                return others
                    .Where(other => Start(other.Text) == Start(element.Text))
                    .OrderBy(other => double.Hypot(other.Bounds.X - element.Bounds.X, other.Bounds.Y - element.Bounds.Y))
                    .Take(1);
            return others
                .Where(other =>
                    other.Bounds.Overlap(element.Bounds) >= 0.7
                    || (
                        element.Kind != ComponentKind.None
                        && other.Kind == element.Kind
                        && element.Label != ""
                        && other.Label == element.Label
                    )
                )
                .OrderByDescending(other => other.Bounds.Overlap(element.Bounds));
        });
    }

    /// <summary>The value that most of the token's elements have there. Null if too few of them were found to tell.</summary>
    public string? ValueOf(DesignToken token)
    {
        var sightings = token.Uses.OrderByDescending(use => use.Weight).Take(MaxSightings).ToList();
        var votes = sightings
            .Select(use => (Value: Read(use), use.Weight))
            .Where(vote => vote.Value is not null)
            .Rank(vote => vote.Value, vote => vote.Weight);
        return votes.Count > 0 && votes.Sum(vote => vote.Weight) >= 0.1 * sightings.Sum(use => use.Weight) ? votes[0].Key : null;
    }

    private string? Read(ValueUse use)
    {
        var twins = twinsOf(use).ToList();
        if (twins.Count == 0)
            return null;
        if (use is { Aspect: StyleAspect.Radius, Element.IsRound: true } && twins.Exists(twin => twin.IsRound))
            return use.Value;
        var values =
            use.Aspect == StyleAspect.Fill
                ? twins.OrderBy(twin => twin.Fill is null).Select(twin => (twin.Fill ?? twin.Surface).ToString()).ToList()
                : [.. twins.SelectMany(ValueUse.On).Where(other => other.Aspect == use.Aspect).Select(other => other.Value)];
        // One twin that agrees is enough: the others may be wrappers, or the same element in another state.
        return values.Contains(use.Value) ? use.Value : values.FirstOrDefault(None);
    }
}
