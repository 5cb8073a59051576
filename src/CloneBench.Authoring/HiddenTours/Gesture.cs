using CloneBench.Recordings;
using CloneBench.Recordings.Prose;

namespace CloneBench.Authoring.HiddenTours;

/// <summary>Actions that make sense only together, such as typing a message and sending it.</summary>
/// <param name="Actions">What is done.</param>
/// <param name="NextAssertion">The assert step that follows it in the visible tour, if one does.</param>
internal sealed record Gesture(IReadOnlyList<StepAction> Actions, Step? NextAssertion = null)
{
    public StepAction First => Actions[0];

    /// <summary>
    /// Whether it opens with a keyboard shortcut. Words typed after one may name a command, so they are not changed.
    /// </summary>
    public bool StartsWithShortcut => IsShortcut(First);

    /// <summary>Whether it types words or a number that a hidden tour changes.</summary>
    public bool TypesOtherValues => !StartsWithShortcut && Actions.Any(OtherValues.CanBeTypedDifferently);

    /// <summary>Cuts a tour into gestures. The first one opens the site.</summary>
    public static IReadOnlyList<Gesture> AllIn(Screenplay screenplay)
    {
        List<Gesture> gestures = [];
        foreach (var (index, step) in screenplay.Steps.Index())
        {
            var nextAssertion = screenplay.Steps.Skip(index).FirstOrDefault(later => later.Type == StepType.Assert);
            foreach (var (place, action) in ProseReader.ActionsOf(step).Index())
            {
                if (gestures.Count == 0 && action.Do != ActionKind.Goto)
                    gestures.Add(OpenTheSite());

                if (gestures is [.., var last] && last.IsContinuedBy(action, inSameStep: place > 0))
                    gestures[^1] = new Gesture([.. last.Actions, action], nextAssertion);
                else
                    gestures.Add(new Gesture([action], nextAssertion));
            }
        }

        return gestures.Count > 0 ? gestures : [OpenTheSite()];
    }

    private static Gesture OpenTheSite() => new([new StepAction { Do = ActionKind.Goto, Url = "/" }]);

    private static bool IsShortcut(StepAction action) =>
        action is { Do: ActionKind.Press, Key: { } key } && (key is ['F', >= '1' and <= '9', ..] || key.IndexOf('+') > 0);

    private bool IsContinuedBy(StepAction action, bool inSameStep)
    {
        var holdsKey = Actions.Count(done => done.Do == ActionKind.KeyDown) > Actions.Count(done => done.Do == ActionKind.KeyUp);
        if (holdsKey || action.Do == ActionKind.Wait)
            return true;
        if (action.Do is ActionKind.Goto or ActionKind.Back or ActionKind.Scroll or ActionKind.Viewport)
            return false;

        // A key goes to whatever has the focus, so it means something else in any other place.
        if (action is { Do: ActionKind.Press, Target: null })
            return action.Key != "Escape" && (inSameStep ? First.Key != "Escape" : !IsShortcut(action));
        if (action.Do == ActionKind.Fill && IsShortcut(Actions[^1]))
            return true;
        return inSameStep && Actions[^1].Do is ActionKind.Fill or ActionKind.Select or ActionKind.Check or ActionKind.Hover;
    }
}
