using System.Text.RegularExpressions;
using static CloneBench.Recordings.Prose.Sentence;

namespace CloneBench.Recordings.Prose;

/// <summary>The actions that a sentence asks for, or else why it was not understood.</summary>
internal sealed record ProseReading(IReadOnlyList<StepAction>? Actions, string? Reason = null);

/// <summary>Turns a step's description into actions, by rules alone. A sentence is understood whole or not at all.</summary>
internal static class ProseReader
{
    private const int MaxLength = 1000;

    /// <summary>Verbs that start an action wherever they stand. Others, such as "open", also tell what a click is for.</summary>
    private const string InputVerb = "(double[- ]|right[- ])?click|tap|hover|type|press|hit|scroll|drag|wait";

    private const string Verb =
        InputVerb
        + "|go|navigate|visit|return|open|expand|collapse|switch|toggle|select|choose|pick|check|uncheck|tick"
        + "|untick|enter|fill|clear|search|close|dismiss|move|keep|continue|use|verify|ensure|observe";

    private const string Separator = "([,;.]| and| then| finally| next)+ ";

    /// <summary>"Scroll down to find X" says where to stop, so it must not be dropped as a mere purpose.</summary>
    private static readonly Regex ScrollPurpose = Pattern(
        @"(?<=\bscroll(ing)?( \w+){0,5}) to (find|see|view|reveal|show|reach)\b"
    );

    /// <summary>Says why, not what to do, as in "click Save to submit the form". It is dropped.</summary>
    private static readonly Regex PurposePhrase = Pattern(
        ",? (so that|which|in order to|to "
            + "(open|close|view|see|show|reveal|expand|collapse|dismiss|hide|go|return|navigate|prepare|start|begin"
            + "|select|switch|submit|send|post|trigger|display|focus|load|check|verify|bring|toggle|confirm|continue"
            + "|activate|access|filter|read|add))"
            + $@"\b.*?(?=({Separator}| or )({InputVerb}|go back|navigate back)\b|[;.] |, then |$)"
    );

    private static readonly Regex NextClause = Pattern($@"{Separator}(?=({Verb})\b)");
    private static readonly Regex Or = Pattern($@",? or (else )?(?=({Verb})\b)");
    private static readonly Regex FillerAtTheEnds = Pattern(
        @"^((first|then|next|now|finally|please|again|slowly|quickly),? )+|,? (again|once more)$"
    );

    /// <summary>What a step does: its own actions, or those of its description. None if that is not understood.</summary>
    public static IReadOnlyList<StepAction> ActionsOf(Step step) =>
        step.Actions ?? (step.Type == StepType.Action ? Read(step.Description).Actions : null) ?? [];

    public static ProseReading Read(string description)
    {
        if (description.Length > MaxLength)
            return new(null, $"The description is longer than {MaxLength} characters.");

        var sentence = new Sentence(description);
        List<StepAction> actions = [];
        var withoutPurposes = PurposePhrase.Replace(ScrollPurpose.Replace(sentence.Text, " to"), "");
        foreach (var clause in NextClause.Split(withoutPurposes))
        {
            var choices = Or.Split(clause)
                .Select(choice => ClauseRules.Read(FillerAtTheEnds.Replace(choice, ""), sentence))
                .ToList();
            if (choices is [{ } only])
                actions.AddRange(only);
            else if (choices.All(choice => choice is [_]))
                actions.Add(AsAlternatives(choices.Select(choice => choice![0])));
            else
                return new(null, $"Did not understand \"{sentence.Restore(clause)}\".");
        }

        return new(actions);
    }

    /// <summary>The first action, with each later one as the fallback of the one before.</summary>
    private static StepAction AsAlternatives(IEnumerable<StepAction> actions) =>
        actions.Reverse().Aggregate((otherwise, first) => first with { Or = otherwise });
}
