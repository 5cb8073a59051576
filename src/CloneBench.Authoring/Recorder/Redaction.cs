using CloneBench.Capture;
using CloneBench.Recordings;

namespace CloneBench.Authoring.Recorder;

/// <summary>A screenplay with its secrets taken out.</summary>
internal static class Redaction
{
    private const string Variable = StepAction.ValueEnvPrefix + "PASSWORD";

    /// <summary>A secret that is typed becomes a variable, and the same secret the same variable.</summary>
    public static Screenplay Without(this Screenplay screenplay, SessionSecrets secrets)
    {
        var taken = screenplay.Variables().ToHashSet();
        Dictionary<string, string> variables = [];
        string VariableFor(string value) =>
            variables.GetValueOrDefault(value)
            ?? (
                variables[value] = Enumerable
                    .Range(1, int.MaxValue)
                    .Select(n => n == 1 ? Variable : $"{Variable}_{n}")
                    .First(taken.Add)
            );

        string? Text(string? text) => text is null ? null : secrets.Remove(text);
        // A short password such as "admin" is in names and addresses by chance, and replay needs those as they are.
        string? Needed(string? text) => text is not null && secrets.ShowIn(text) ? secrets.Remove(text) : text;
        string? Address(string? url) =>
            url is null || url.Contains('@', StringComparison.Ordinal) ? Text(url)
            : url.AsSpan().IndexOfAny('?', '#') is >= 0 and var query ? Needed(url[..query]) + Text(url[query..])
            : Needed(url);
        Target? Aim(Target? target) =>
            target is null
                ? null
                : target with
                {
                    Name = Needed(target.Name),
                    Text = Needed(target.Text),
                    Label = Needed(target.Label),
                    Placeholder = Needed(target.Placeholder),
                    Selector = Needed(target.Selector),
                    Near = Needed(target.Near),
                };
        Region Area(Region region) => region with { Label = Text(region.Label), Target = Aim(region.Target) };
        StepAction Act(StepAction action) =>
            action with
            {
                Url = Address(action.Url),
                Target = Aim(action.Target),
                To = Aim(action.To),
                Or = action.Or is null ? null : Act(action.Or),
            } switch
            {
                { Value: { Length: > 0 } value } typing when secrets.IsPassword(value) || Text(value) != value => typing with
                {
                    Value = null,
                    ValueEnv = typing.ValueEnv ?? VariableFor(value),
                },
                var plain => plain,
            };

        var about = screenplay.Metadata;
        return screenplay with
        {
            Metadata = about with
            {
                Title = Text(about.Title),
                Description = Text(about.Description),
                SourceUrl = Address(about.SourceUrl),
            },
            Steps =
            [
                .. screenplay.Steps.Select(step =>
                    step with
                    {
                        Description = secrets.Remove(step.Description),
                        Actions = step.Actions?.Select(Act).ToList(),
                        Mask = step.Mask?.Select(Area).ToList(),
                        DynamicRegions = step.DynamicRegions?.Select(Area).ToList(),
                    }
                ),
            ],
        };
    }

    /// <summary>The variables that must be set to replay it.</summary>
    public static IEnumerable<string> Variables(this Screenplay screenplay) =>
        screenplay
            .Steps.SelectMany(step => step.Actions ?? [])
            .SelectMany(action => action.WithAlternatives())
            .Select(action => action.ValueEnv)
            .OfType<string>()
            .Distinct();
}
