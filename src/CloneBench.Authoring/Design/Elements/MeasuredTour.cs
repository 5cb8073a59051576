using CloneBench.Recordings;

namespace CloneBench.Authoring.Design.Elements;

/// <summary>The steps that led to some screens, which a clone can be taken through too. An image has no recording.</summary>
internal sealed record MeasuredTour(
    string Name,
    IReadOnlyList<Step> Steps,
    BrowserEnvironment Environment,
    Recording? Recording = null
)
{
    public static MeasuredTour Of(Recording recording) =>
        new(recording.Name, recording.Screenplay.Steps, recording.ReadEnvironment(), recording);

    public Viewport ViewportAt(int stepIndex) =>
        ActionsUpTo(stepIndex).LastOrDefault(action => action.Do == ActionKind.Viewport) is { } resize
            ? new(resize.Width ?? Environment.Viewport.Width, resize.Height ?? Environment.Viewport.Height)
            : Environment.Viewport;

    public IEnumerable<StepAction> ActionsUpTo(int stepIndex) => Steps.Take(stepIndex + 1).SelectMany(step => step.Actions ?? []);

    /// <summary>The actions between an assertion and the one before it.</summary>
    public List<StepAction> ActionsBefore(int stepIndex) =>
        [
            .. Steps
                .Take(stepIndex)
                .Reverse()
                .TakeWhile(step => step.Type != StepType.Assert)
                .Reverse()
                .Append(Steps[stepIndex])
                .SelectMany(step => step.Actions ?? []),
        ];
}
