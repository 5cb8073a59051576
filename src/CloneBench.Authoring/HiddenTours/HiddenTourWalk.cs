using CloneBench.Authoring.Recorder;
using CloneBench.Browsing;
using CloneBench.Capture;
using CloneBench.Recordings;
using CloneBench.Replay;

namespace CloneBench.Authoring.HiddenTours;

/// <summary>
/// One hidden tour on the original. It is made up as it goes, because only the page can say which control is in reach.
/// </summary>
internal sealed class HiddenTourWalk
{
    private const int MaxAssertions = 6;
    private const int FewestGestures = 8;
    private const int MostGestures = 40;

    /// <summary>A screen whose text is less different than this from a visible screenshot is one that a slideshow has.</summary>
    private const double LeastDifference = 0.3;

    /// <summary>How many gestures of the visible tour must pass between two assertions.</summary>
    private const int ShortestGap = 2;

    /// <summary>After this many gestures without an assertion, any fair screen will do.</summary>
    private const int LongestGap = 7;

    private readonly RecordingSession _recording;
    private readonly VisibleRecording _visible;
    private readonly Random _random;
    private readonly GesturePicker _picker;
    private readonly OtherValues _values;
    private readonly TargetFinder _finder;
    private readonly HiddenAssertions _assertions;
    private readonly HashSet<Gesture?> _asserted = [];
    private int _gesturesSinceAssertion;
    private bool _hasFailed;

    public HiddenTourWalk(RecordingSession recording, VisibleRecording visible, Random random)
    {
        (_recording, _visible, _random) = (recording, visible, random);
        _picker = new GesturePicker(Gesture.AllIn(visible.Recording.Screenplay), random);
        _values = new OtherValues(visible, random);
        _finder = new TargetFinder(recording.Session, new Settler(recording.Session), onOriginal: true);
        _assertions = new HiddenAssertions(recording, visible);
    }

    /// <summary>Plays the tour into the recording's draft, and returns how many assertions were kept and left out.</summary>
    /// <param name="start">
    /// From 0 to 1: how much of the visible tour is followed in its own order first, so that some tours reach its later parts.
    /// </param>
    /// <param name="cancellation">Stops the tour.</param>
    /// <exception cref="CloneBenchException">The site could not be opened or logged in to.</exception>
    public async Task<AssertionCount> WalkAsync(double start, CancellationToken cancellation)
    {
        foreach (var action in _picker.Opening.SelectMany(gesture => gesture.Actions))
        {
            if (await PlayAsync(action, cancellation) is { Status: not StepStatus.Completed } failed)
                throw new CloneBenchException($"A hidden tour could not begin. {failed.Step.Description} {failed.Problem}");
        }

        foreach (var gesture in _picker.Rest.Take((int)(start * _picker.Rest.Count)))
            await TryAsync(gesture, cancellation);

        var length = Math.Clamp(2 * _picker.Rest.Count, FewestGestures, MostGestures);
        for (var done = 0; done < length && !_hasFailed && _assertions.Count.Kept < MaxAssertions; done++)
        {
            var gesture = await DoAnyAsync(cancellation);
            if (!_hasFailed)
                await AssertAfterAsync(gesture, cancellation);
            // A dead end, such as a receipt, is what the tour has led up to. It was asserted just now.
            if (gesture is null)
                break;
        }

        _assertions.DropStepsAfterTheLast();
        return _assertions.Count;
    }

    /// <summary>Does the first choice that the page allows. Null if it allows none.</summary>
    private async Task<Gesture?> DoAnyAsync(CancellationToken cancellation)
    {
        foreach (var gesture in _picker.Choices())
        {
            if (await TryAsync(gesture, cancellation))
                return gesture;
        }

        return null;
    }

    /// <summary>Does as much of a gesture as is in reach. False if none of it is.</summary>
    private async Task<bool> TryAsync(Gesture gesture, CancellationToken cancellation)
    {
        var actions = gesture == GesturePicker.ClickOnNothing ? await ClicksOnNothingAsync() : gesture.Actions;
        var hasBegun = false;
        foreach (var action in actions.Select(_values.Retarget))
        {
            if (_hasFailed || !await PrepareAsync(action))
                break;
            hasBegun = true;
            var played = await PlayAsync(gesture.StartsWithShortcut ? action : _values.Vary(action), cancellation);
            // Half an action may have been done, which no step could repeat.
            _hasFailed = played.Status != StepStatus.Completed;
        }

        if (hasBegun)
            _picker.NoteDone(gesture);
        return hasBegun;
    }

    private async Task<IReadOnlyList<StepAction>> ClicksOnNothingAsync()
    {
        var spots = await _recording.Session.Page.MainFrame.CallAsync<PointerPosition[]>("bareSpots").UnlessPageIsGone();
        if (spots is null or [])
            return [];
        var spot = spots[_random.Next(spots.Length)];
        return
        [
            new StepAction
            {
                Do = ActionKind.Click,
                X = spot.X,
                Y = spot.Y,
            },
        ];
    }

    /// <summary>
    /// Whether the action's own control is in reach. Replay would settle for a look-alike, which here might delete something.
    /// </summary>
    private async Task<bool> PrepareAsync(StepAction action)
    {
        if (action.Target is not { } target || action.Do == ActionKind.Wait)
            return true;
        var purpose = action.Do is ActionKind.Scroll or ActionKind.Press ? TargetPurpose.See : TargetPurpose.Point;
        if (await _finder.LookAsync(target, purpose) is not { Sure: true, Cover: null, Disabled: false } found)
            return false;
        var isRecorded = target.Bounds is not null;
        if (isRecorded && (found.Target.Role, found.Target.Name) != (target.Role, target.Name))
            return false;

        if (
            action.Do == ActionKind.Click
            && await found.Frame.CallAsync<Target>("currentPeerOf", found.Index).UnlessPageIsGone() is { Name: not null } peer
        )
            _picker.AddWayBack(peer);
        return true;
    }

    private async Task<ReplayedStep> PlayAsync(StepAction action, CancellationToken cancellation)
    {
        var step = new Step
        {
            Type = StepType.Action,
            Description = Describe(action),
            Actions = [action],
        };
        var played = await _recording.Replayer.PlayAsync(_recording.Draft.Steps.Count, step, cancellation);
        cancellation.ThrowIfCancellationRequested();
        if (played.Status == StepStatus.Completed)
        {
            _recording.Add(played);
            _values.NoteDone(action);
        }

        return played;
    }

    /// <summary>
    /// Every assertion that a fake passes raises its score, so few are taken: after input that the visible tour does not have,
    /// and now and then on a screen that is far from all of its screenshots.
    /// </summary>
    private async Task AssertAfterAsync(Gesture? gesture, CancellationToken cancellation)
    {
        _gesturesSinceAssertion++;
        var isNewInput = gesture is { TypesOtherValues: true } or { First.Do: ActionKind.Scroll };
        var takesAnyScreen =
            gesture is null
            || _picker.IsWayBack(gesture)
            || (isNewInput && !_asserted.Contains(gesture))
            || _gesturesSinceAssertion > LongestGap;
        var takesNewScreen = isNewInput || _gesturesSinceAssertion > ShortestGap;
        if (!takesAnyScreen && !takesNewScreen)
            return;

        bool IsWorthTesting(ScreenContents screen) =>
            takesAnyScreen || _visible.Screens.All(shown => screen.DifferenceFrom(shown) >= LeastDifference);
        if (await _assertions.TryAddAsync(gesture?.NextAssertion, _values.Typed, IsWorthTesting, cancellation))
        {
            _gesturesSinceAssertion = 0;
            _asserted.Add(gesture);
        }
    }

    private static string Describe(StepAction action) =>
        action switch
        {
            { Do: ActionKind.ClickAway } => "Click an empty spot.",
            { Do: ActionKind.Dismiss } => "Close what is open.",
            { Do: ActionKind.Wait, Target: null } => "Wait.",
            { Do: ActionKind.Scroll, By: { } distance } => FormattableString.Invariant($"Scroll by {distance:0} px."),
            _ => ActionDescriptions.Order(action, showValue: !TypedWords.IsPassword(action)),
        };
}
