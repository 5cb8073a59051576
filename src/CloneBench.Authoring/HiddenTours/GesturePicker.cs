using CloneBench.Recordings;

namespace CloneBench.Authoring.HiddenTours;

/// <summary>
/// Decides by chance what a hidden tour does next. It leans to the visible order, which leads through forms and checkouts, and
/// to gestures that type, which a page of fixed pictures cannot answer.
/// </summary>
internal sealed class GesturePicker
{
    private const int MaxUses = 3;
    private const double NextInOrderWeight = 3;
    private const double TypingWeight = 5;
    private const double WayBackWeight = 5;
    private const double ClickOnNothingWeight = 4;

    /// <summary>Opening an address and pressing Escape are always possible, and would crowd out the rest.</summary>
    private const double AlwaysPossibleWeight = 0.4;

    private readonly IReadOnlyList<Gesture> _visible;
    private readonly Random _random;
    private readonly List<Gesture> _waysBack = [];
    private readonly List<Gesture> _used = [];
    private int _nextInOrder;

    /// <param name="visible">The gestures of the visible tour.</param>
    /// <param name="random">The source of chance.</param>
    public GesturePicker(IReadOnlyList<Gesture> visible, Random random)
    {
        (_visible, _random) = (visible, random);
        var logIn = visible.ToList().FindIndex(gesture => gesture.Actions.Any(TypedWords.IsPassword));
        // The button that logs in may be a step of its own.
        var needsButton = logIn >= 0 && TypedWords.IsPassword(visible[logIn].Actions[^1]);
        Opening = [.. visible.Take(Math.Max(0, logIn) + (needsButton ? 2 : 1))];
        _nextInOrder = Opening.Count;
    }

    /// <summary>Stands for a click on a place where there is no control. The place is chosen on the page.</summary>
    public static Gesture ClickOnNothing { get; } = new([new StepAction { Do = ActionKind.Click }]);

    /// <summary>What every tour begins with, unchanged: opening the site and logging in.</summary>
    public IReadOnlyList<Gesture> Opening { get; }

    /// <summary>The gestures after the opening, in the visible order.</summary>
    public IReadOnlyList<Gesture> Rest => [.. _visible.Skip(Opening.Count)];

    /// <summary>
    /// Every gesture that may come next, the first choice first. The caller does the first that the page allows.
    /// </summary>
    public IReadOnlyList<Gesture> Choices() =>
        [
            .. from gesture in Rest.Concat(_waysBack).Append(ClickOnNothing)
            let weight = WeightOf(gesture)
            where weight > 0
            // Sorting by this key draws without replacement, in proportion to the weights.
            orderby Math.Pow(_random.NextDouble(), 1 / weight) descending
            select gesture,
        ];

    public bool IsWayBack(Gesture gesture) => _waysBack.Contains(gesture);

    /// <summary>Offers a click on the tab or item that was the current one until another was chosen.</summary>
    public void AddWayBack(Target target)
    {
        var known = _visible.Concat(_waysBack).SelectMany(gesture => gesture.Actions);
        if (!known.Any(action => action.Target?.ToString() == target.ToString()))
            _waysBack.Add(new Gesture([new StepAction { Do = ActionKind.Click, Target = target }]));
    }

    public void NoteDone(Gesture gesture)
    {
        _used.Add(gesture);
        if (_visible.ToList().IndexOf(gesture) is >= 0 and var index)
            _nextInOrder = index + 1;
    }

    private double WeightOf(Gesture gesture)
    {
        var uses = _used.Count(used => used == gesture);
        var isNextInOrder = gesture == _visible.ElementAtOrDefault(_nextInOrder);
        if (gesture == ClickOnNothing)
            return uses == 0 ? ClickOnNothingWeight : 0;
        if (uses >= MaxUses || (DependsOnWhatCameBefore(gesture.First) && !isNextInOrder))
            return 0;

        var weight = gesture switch
        {
            { TypesOtherValues: true } => TypingWeight,
            { First.Target: null, First.Do: not ActionKind.Scroll } => AlwaysPossibleWeight,
            _ when IsWayBack(gesture) => WayBackWeight,
            _ => 1,
        };
        return weight * (isNextInOrder ? NextInOrderWeight : 1) / ((1 + uses) * (1 + uses));
    }

    /// <summary>Anywhere else in a tour, a bare position may be another control, and a shortcut may do something else.</summary>
    private static bool DependsOnWhatCameBefore(StepAction action) =>
        action switch
        {
            { Do: ActionKind.Back } => true,
            { Do: ActionKind.Goto or ActionKind.Viewport or ActionKind.Scroll or ActionKind.Dismiss } => false,
            { Target: { } target } => (
                target.Name ?? target.Text ?? target.Label ?? target.Placeholder ?? target.Keywords ?? target.Selector
            )
                is null,
            _ => action.Key != "Escape",
        };
}
