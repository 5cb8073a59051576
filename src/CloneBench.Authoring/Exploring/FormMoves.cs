using CloneBench.Recordings;

namespace CloneBench.Authoring.Exploring;

/// <summary>The ways to send a form: as it is meant, and in the ways that forms get wrong.</summary>
internal static class FormMoves
{
    /// <summary>It only underlines, and shows whether a page takes text for HTML.</summary>
    public const string Markup = "<u title=typed>Sample</u>";

    public const string Negative = "-5";

    public const int LongLength = 2000;

    public static string NameOf(Form form)
    {
        var firstField = form.Fields[0].Target;
        return $"form \"{form.Submit?.Name ?? firstField.Name ?? firstField.Selector}\"";
    }

    public static Move Usual(Form form) =>
        Sending(form, MoveKind.Submit, $"Fill in the {NameOf(form)} and send it.", field => field.Value);

    /// <summary>Each changes one thing about the usual way, so that the two outcomes can be compared.</summary>
    public static IEnumerable<Move> Probes(Form form)
    {
        var name = NameOf(form);
        Move Replacing(FieldKind kind, string value, MoveKind probe, string description) =>
            Sending(form, probe, description, field => field.Kind == kind ? value : field.Value);

        yield return Sending(form, MoveKind.SubmitEmpty, $"Send the {name} empty.", field =>
            field is { Kind: FieldKind.Text, IsFilled: true } ? "" : null
        );
        if (form.Fields.Any(field => field.Kind == FieldKind.Count))
            yield return Replacing(
                FieldKind.Count,
                Negative,
                MoveKind.SubmitNegative,
                $"Send the {name} with {Negative} for a number."
            );
        if (form is { Submit: not null, IsSearch: false })
            yield return Sending(form, MoveKind.SubmitTwice, $"Fill in the {name} and double-click its button.", field =>
                field.Value
            );
        if (form.Fields.Any(field => field.Kind == FieldKind.Text))
        {
            yield return Replacing(FieldKind.Text, Markup, MoveKind.SubmitMarkup, $"Send the {name} with {Markup} for text.");
            yield return Replacing(
                FieldKind.Text,
                new string('W', LongLength),
                MoveKind.SubmitLong,
                $"Send the {name} with a word of {LongLength} letters for text."
            );
        }
    }

    /// <summary>A field is left alone where <paramref name="valueOf"/> gives null.</summary>
    private static Move Sending(Form form, MoveKind kind, string description, Func<FormField, string?> valueOf)
    {
        var entries = form
            .Fields.Where(field => valueOf(field) is not null)
            .Select(field =>
                field.Kind switch
                {
                    FieldKind.Tick => new StepAction { Do = ActionKind.Check, Target = field.Target },
                    _ => new StepAction
                    {
                        Do = field.Kind == FieldKind.Choice ? ActionKind.Select : ActionKind.Fill,
                        Target = field.Target,
                        Value = valueOf(field),
                    },
                }
            );
        var send = form.Submit is { } button
            ? new StepAction { Do = kind == MoveKind.SubmitTwice ? ActionKind.DoubleClick : ActionKind.Click, Target = button }
            : new StepAction
            {
                Do = ActionKind.Press,
                Key = "Enter",
                Target = form.Fields.Last(field => field.Kind is not (FieldKind.Tick or FieldKind.Choice)).Target,
            };
        return new(kind, $"{kind} {form.Identity}", description, [.. entries, send]) { Form = form };
    }
}
