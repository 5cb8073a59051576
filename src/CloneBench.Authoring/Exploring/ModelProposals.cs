using System.Text.Json;
using CloneBench.Authoring.Embedding;
using CloneBench.Authoring.Llm;
using CloneBench.Common;
using CloneBench.Recordings;
using OpenAI.Chat;

namespace CloneBench.Authoring.Exploring;

/// <summary>
/// Asks a vision model what else a user might try. Text on a page can steer a model, so each proposal is checked.
/// </summary>
internal sealed class ModelProposals(ModelClient model)
{
    private const int MaxProposals = 3;
    private const int MaxActions = 5;
    private const int MaxFailuresInARow = 2;

    private static readonly string[] KeysWithoutControl =
    [
        "Escape",
        "ArrowUp",
        "ArrowDown",
        "ArrowLeft",
        "ArrowRight",
        "/",
        "?",
        "Control+k",
    ];

    private int _failures;

    /// <summary>A model that fails or breaks the rules costs a warning, never the walk.</summary>
    public async Task<IReadOnlyList<Move>> ForAsync(SiteState state, ExplorationResult walk, CancellationToken cancellation)
    {
        if (_failures >= MaxFailuresInARow)
            return [];
        var choices = Choices.In(state.Survey, walk.Policy);
        IReadOnlyList<JsonElement> proposals;
        try
        {
            var reply = await model.AskForJsonAsync(
                AuthoringFiles.Read("proposals.prompt.md"),
                Question(state, choices),
                "proposals.schema.json",
                cancellation
            );
            proposals = reply.List("proposals", 100, (proposal, _) => proposal)
                ?? throw reply.Error("there is no \"proposals\".");
            _failures = 0;
        }
        catch (CloneBenchException error)
        {
            _failures = ModelClient.IsKeyRefused(error) ? MaxFailuresInARow : _failures + 1;
            walk.Warnings.Add(
                $"No proposals for {state.Id}{(_failures >= MaxFailuresInARow ? " or later states" : "")}: {error.Message}"
            );
            return [];
        }

        List<Move> moves = [];
        foreach (var proposal in proposals.Take(MaxProposals))
        {
            try
            {
                moves.Add(Read(new JsonFields(proposal, $"A proposal for {state.Id} was dropped"), state, choices));
            }
            catch (CloneBenchException error)
            {
                walk.Warnings.Add(error.Message);
            }
        }

        return moves;
    }

    private static IEnumerable<ChatMessageContentPart> Question(SiteState state, Choices choices) =>
        [
            JsonSerializer.Serialize(
                new
                {
                    Controls = choices.Allowed.Select(
                        (target, number) =>
                            new
                            {
                                Number = number,
                                Is = target.ToString(),
                                target.Bounds,
                            }
                    ),
                    Planned = state.Offers.Moves.Select(move => move.Description),
                },
                Json.Compact
            ),
            ModelClient.Png(state.Outcome.Screenshot!),
        ];

    private static Move Read(JsonFields proposal, SiteState state, Choices choices)
    {
        var description = PageFaults.ShortenLine(proposal.Text("description")?.Trim() ?? "");
        var actions = proposal.List("actions", MaxActions, (action, index) =>
            ReadAction(new JsonFields(action, proposal.Place), index == 0, choices)
        );
        if (description.Length == 0 || actions is null or [])
            throw proposal.Error("it needs a description and actions.");
        if (DestructiveWords.AreIn(description))
            throw proposal.Error("it may log out or delete.");
        var key = string.Join(
            ' ',
            actions.Select(action => (action.Do, action.Target?.ToString(), action.X, action.Y, action.Value, action.Key))
        );
        return new(MoveKind.Proposed, $"proposed {StateFingerprint.PageOf(state.Url)} {key}", description, actions);
    }

    private static StepAction ReadAction(JsonFields fields, bool isFirst, Choices choices)
    {
        var kind = fields.Choice<ActionKind>("do", "action");
        var target = fields.Integer("control", 0, choices.Allowed.Count - 1) is { } number ? choices.Allowed[number] : null;
        var (x, y, value, key) = (
            fields.Number("x", min: 0),
            fields.Number("y", min: 0),
            fields.Text("value"),
            fields.Text("key")
        );
        fields.RejectOthers();
        var points = kind is ActionKind.Click or ActionKind.DoubleClick or ActionKind.RightClick or ActionKind.Hover;
        return kind switch
        {
            { } pointing when points && target is not null => new() { Do = pointing, Target = target },
            // After the first action, nobody knows what lies at a spot.
            { } pointing when points && isFirst && x is { } left && y is { } top => choices.Forbidden.Any(box =>
                box.Intersect(new Box(left, top, 1, 1)).Area > 0
            )
                ? throw fields.Error("it points at a control that is left alone.")
                : new()
                {
                    Do = pointing,
                    X = left,
                    Y = top,
                },
            ActionKind.Fill or ActionKind.Select when target is not null && value is not null => new()
            {
                Do = kind.Value,
                Target = target,
                Value = value,
            },
            ActionKind.Press when KeysWithoutControl.Contains(key) || (key == "Enter" && target is not null) => new()
            {
                Do = ActionKind.Press,
                Target = target,
                Key = key,
            },
            _ => throw fields.Error("one of its actions is not allowed, or lacks what it needs."),
        };
    }

    private sealed record Choices(IReadOnlyList<Target> Allowed, IReadOnlyList<Box> Forbidden)
    {
        public static Choices In(PageSurvey survey, RequestPolicy policy)
        {
            var ofDestructiveForms = survey
                .Forms.Where(form => DestructiveWords.AreIn(form.Intent))
                .SelectMany(form => form.Fields.Select(field => field.Target).Append(form.Submit))
                .ToHashSet();
            var safe = survey.Controls.ToLookup(
                control => AvailableMoves.ReasonToAvoid(control, policy) is null && !ofDestructiveForms.Contains(control.Target),
                control => control.Target
            );
            return new([.. safe[true]], [.. safe[false].Select(target => target.Bounds).OfType<Box>()]);
        }
    }
}
