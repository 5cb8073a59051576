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
    // A row or a field's frame changes when an element a few levels inside it is hovered or focused.
    private const int AncestorLevels = 5;

    /// <summary>
    /// Also marks the elements that are hovered or focused, whose colours must not be taken for the usual ones.
    /// </summary>
    public static List<ComponentState> Find(IReadOnlyList<StyledScreen> screens)
    {
        var touched = screens
            .Where(screen => screen.Weight != StyledScreen.DoubtfulWeight)
            .SelectMany(screen => Touched(screen).Concat(UnderIdlePointer(screen)).DistinctBy(entry => entry.Element))
            .ToList();
        var busy = touched.Select(entry => entry.Element).ToHashSet();
        var resting = screens
            .SelectMany(screen => screen.Elements)
            .Where(element => !busy.Contains(element))
            .ToLookup(element => element.Identity);

        List<ComponentState> states = [];
        foreach (var (element, trigger) in touched)
        {
            // The screen just before is the likeliest to differ in nothing else.
            var rest = resting[element.Identity]
                .Where(other =>
                    other.Kind == element.Kind && (other.Label == element.Label || element.Kind == ComponentKind.Input)
                )
                .MinBy(other =>
                    (
                        other.Screen.Tour != element.Screen.Tour,
                        other.Screen.StepIndex > element.Screen.StepIndex,
                        Math.Abs(other.Screen.StepIndex - element.Screen.StepIndex)
                    )
                );
            if (rest is null || Changes(rest, element) is not [_, ..] changes)
                continue;
            states.Add(new ComponentState(trigger, rest, changes));
            element.State = trigger;
        }

        return
        [
            .. states
                .OrderBy(state => state.Trigger)
                .DistinctBy(state => (ElementStyle.Key(state.Rest), string.Join(';', state.Changes))),
        ];
    }

    private static List<StyleDeclaration> Changes(StyledElement rest, StyledElement element)
    {
        var (before, after) = (ElementStyle.PaintOf(rest), ElementStyle.PaintOf(element));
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
                element
            ));
        var changes = after.Where(now => !before.Exists(old => old.ToString() == now.ToString())).Concat(lost).ToList();
        // A colour that is only inherited is the ancestor's state.
        return changes is [{ Property: "color" }] && element.Kind == ComponentKind.None && element.Text is null ? [] : changes;
    }

    private static IEnumerable<(StyledElement Element, StateTrigger Trigger)> Touched(StyledScreen screen)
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
            .SelfAndAncestors.Take(AncestorLevels)
            .Select(element =>
                (element, trigger == StateTrigger.Click && element.Kind == ComponentKind.Input ? StateTrigger.Focus : trigger)
            );
    }

    /// <summary>The pointer stays where it was last used, and lights up whatever has come to lie there since.</summary>
    private static IEnumerable<(StyledElement Element, StateTrigger Trigger)> UnderIdlePointer(StyledScreen screen)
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
        var under = screen.Elements.LastOrDefault(element => element.VisibleArea > 0 && element.Visible.Intersect(spot).Area > 0);
        return under
            ?.SelfAndAncestors.Take(AncestorLevels)
            .Where(element => element.Kind != ComponentKind.Input)
            .Select(element => (element, StateTrigger.Hover))
            ?? [];
    }

    /// <summary>By name, since the page may have scrolled to reach the element, or else by place.</summary>
    private static StyledElement? Locate(StyledScreen screen, Target target)
    {
        static string Start(string name) => name[..Math.Min(name.Length, 40)];
        var (name, bounds) = (target.Name ?? target.Text, target.Bounds ?? default);
        return screen
            .Elements.Where(element =>
                (target.Role is null || element.Role == target.Role || element.Recorded.Role == target.Role)
                && (
                    name is not null && Start(element.Recorded.Name) == Start(name)
                    || (target.Name is null && element.Bounds.Overlap(bounds) > 0.9)
                )
            )
            .Reverse()
            .MaxBy(element => element.Bounds.Overlap(bounds));
    }
}
