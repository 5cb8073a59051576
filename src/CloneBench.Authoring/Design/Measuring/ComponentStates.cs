using CloneBench.Authoring.Design.Elements;
using CloneBench.Common;
using CloneBench.Recordings;

namespace CloneBench.Authoring.Design.Measuring;

/// <param name="Trigger">What brought it about.</param>
/// <param name="Rest">The element as it is at other times.</param>
/// <param name="Changes">The declarations that differ.</param>
internal sealed record ComponentState(StateTrigger Trigger, StyledElement Rest, IReadOnlyList<StyleDeclaration> Changes)
{
    public string Name =>
        Trigger switch
        {
            StateTrigger.Hover => "hover",
            StateTrigger.Focus => "focus",
            StateTrigger.Click => "after a click",
            _ => "after typing and a key",
        };
}

/// <summary>
/// Finds the states that a tour captured: how the element it last touched differs from itself on other screens.
/// </summary>
internal static class ComponentStates
{
    // Rows light up and fields' frames take the focus for an element that lies a few levels inside.
    private const int Reach = 5;

    /// <summary>
    /// Also marks the elements that are in a passing state, whose colours must not be taken for the usual ones.
    /// </summary>
    public static List<ComponentState> Find(IReadOnlyList<StyledScreen> screens)
    {
        var touched = screens
            .Where(screen => screen.Weight != StyledScreen.DoubtfulWeight)
            .SelectMany(screen => Touched(screen).Concat(UnderIdlePointer(screen)).DistinctBy(entry => entry.Part))
            .ToList();
        var busy = touched.Select(entry => entry.Part).ToHashSet();
        var resting = screens
            .SelectMany(screen => screen.Parts)
            .Where(part => !busy.Contains(part))
            .ToLookup(part => part.Identity);

        List<ComponentState> states = [];
        foreach (var (part, trigger) in touched)
        {
            // The screen just before is the likeliest to differ in nothing else.
            var rest = resting[part.Identity]
                .Where(other => other.Kind == part.Kind && (other.Label == part.Label || part.Kind == ComponentKind.Input))
                .MinBy(other =>
                    (
                        other.Screen.Tour != part.Screen.Tour,
                        other.Screen.StepIndex > part.Screen.StepIndex,
                        Math.Abs(other.Screen.StepIndex - part.Screen.StepIndex)
                    )
                );
            if (rest is null || Changes(rest, part) is not [_, ..] changes)
                continue;
            states.Add(new ComponentState(trigger, rest, changes));
            part.State = trigger;
        }

        return
        [
            .. states
                .OrderBy(state => state.Trigger)
                .DistinctBy(state => (ElementStyle.Key(state.Rest), string.Join(';', state.Changes))),
        ];
    }

    private static List<StyleDeclaration> Changes(StyledElement rest, StyledElement part)
    {
        var (before, after) = (ElementStyle.PaintOf(rest), ElementStyle.PaintOf(part));
        var lost = before
            .Where(old => after.TrueForAll(now => now.Property != old.Property))
            .Select(old => new StyleDeclaration(
                old.Property,
                old.Property switch
                {
                    "background-color" or "color" => "transparent",
                    "opacity" => "1",
                    _ => "none",
                },
                part
            ));
        var changes = after.Where(now => !before.Exists(old => old.ToString() == now.ToString())).Concat(lost).ToList();
        // A colour that is only inherited is the ancestor's state.
        return changes is [{ Property: "color" }] && part.Kind == ComponentKind.None && part.Text is null ? [] : changes;
    }

    private static IEnumerable<(StyledElement Part, StateTrigger Trigger)> Touched(StyledScreen screen)
    {
        var actions = screen.Tour.ActionsBefore(screen.StepIndex).FindAll(action => action.Do != ActionKind.Wait);
        var (target, trigger) = actions switch
        {
            [.., { Do: ActionKind.Hover } hover] => (hover.Target, StateTrigger.Hover),
            [.., { Do: ActionKind.Fill or ActionKind.Select } fill] => (fill.Target, StateTrigger.Focus),
            [.., { Do: ActionKind.Click } click] => (click.Target, StateTrigger.Click),
            [.., { Do: ActionKind.Fill } fill, { Do: ActionKind.Press }] => (fill.Target, StateTrigger.Key),
            _ => (null, default(StateTrigger)),
        };
        if (target is null || Locate(screen, target) is not { } found)
            return [];
        return found
            .Lineage.Take(Reach)
            .Select(part =>
                (part, trigger == StateTrigger.Click && part.Kind == ComponentKind.Input ? StateTrigger.Focus : trigger)
            );
    }

    /// <summary>The pointer stays where it was last used, and lights up whatever has come to lie there since.</summary>
    private static IEnumerable<(StyledElement Part, StateTrigger Trigger)> UnderIdlePointer(StyledScreen screen)
    {
        var last = screen
            .Tour.ActionsUpTo(screen.StepIndex)
            .LastOrDefault(action => action.Do is ActionKind.Click or ActionKind.Hover or ActionKind.Check or ActionKind.Drag);
        if (
            screen.Tour.Environment.Mobile
            || last is not { Do: not ActionKind.Drag, Target.Bounds: { } aimed }
            || Locate(screen, last.Target) is not null
        )
            return [];
        var spot = new Box(aimed.CentreX, aimed.CentreY, 1, 1);
        var under = screen.Parts.LastOrDefault(part => part.Shown > 0 && part.Visible.Intersect(spot).Area > 0);
        return under
            ?.Lineage.Take(Reach)
            .Where(part => part.Kind != ComponentKind.Input)
            .Select(part => (part, StateTrigger.Hover))
            ?? [];
    }

    /// <summary>By name, since the page may have scrolled to reach the element, or else by place.</summary>
    private static StyledElement? Locate(StyledScreen screen, Target target)
    {
        static string Start(string name) => name[..Math.Min(name.Length, 40)];
        var (name, bounds) = (target.Name ?? target.Text, target.Bounds ?? default);
        return screen
            .Parts.Where(part =>
                (target.Role is null || part.Role == target.Role || part.Element.Role == target.Role)
                && (
                    name is not null && Start(part.Element.Name) == Start(name)
                    || (target.Name is null && part.Bounds.Overlap(bounds) > 0.9)
                )
            )
            .Reverse()
            .MaxBy(part => part.Bounds.Overlap(bounds));
    }
}
