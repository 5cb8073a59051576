using System.Text.RegularExpressions;

namespace CloneBench.Recordings;

/// <summary>Changes what a tour types, for hidden tours and behaviour probes.</summary>
internal static partial class TypedWords
{
    private const int ShortestValue = 3;

    /// <summary>Whether the action types words that others could stand in for: no secret, number, address or path.</summary>
    public static bool CanBeReplaced(StepAction action) =>
        action is { Do: ActionKind.Fill, ValueEnv: null, Value: { Length: >= ShortestValue } value }
        && Word().IsMatch(value)
        && !AddressOrCode().IsMatch(value);

    /// <summary>Whether the action types a password. What is typed up to there logs in, and must stay as it is.</summary>
    public static bool IsPassword(StepAction action) =>
        action.Do == ActionKind.Fill
        && (
            action.ValueEnv is not null
            || action.Target?.ToString().Contains("password", StringComparison.OrdinalIgnoreCase) == true
        );

    /// <summary>The value with each word replaced. Capitals, digits, punctuation and an email's domain stay.</summary>
    /// <param name="value">What was typed.</param>
    /// <param name="otherWord">Gives a word in lower case to put in place of a word.</param>
    public static string Replace(string value, Func<string, string> otherWord)
    {
        var domain = EmailDomain().Match(value).Value;
        return Word().Replace(value[..^domain.Length], word => WithCapitalsOf(word.Value, otherWord(word.Value))) + domain;
    }

    /// <summary>The action, aimed at what now shows the new words if it was aimed at what showed the old.</summary>
    public static StepAction Retarget(StepAction action, string oldValue, string newValue)
    {
        string? Reworded(string? text) => text?.Replace(oldValue, newValue, StringComparison.Ordinal);

        Target? Aimed(Target? target) =>
            target is null
                ? null
                : target with
                {
                    Name = Reworded(target.Name),
                    Text = Reworded(target.Text),
                    Near = Reworded(target.Near),
                };

        // A field's name and placeholder come from the page, even where they happen to hold the typed words.
        return action.Do == ActionKind.Fill ? action : action with { Target = Aimed(action.Target), To = Aimed(action.To) };
    }

    public static IEnumerable<string> WordsIn(string text) => Word().Matches(text).Select(word => word.Value);

    private static string WithCapitalsOf(string model, string word)
    {
        if (model.All(char.IsUpper))
            return word.ToUpperInvariant();
        return char.IsUpper(model[0]) ? char.ToUpperInvariant(word[0]) + word[1..] : word;
    }

    [GeneratedRegex(@"[\p{L}\p{M}]{2,}")]
    private static partial Regex Word();

    [GeneratedRegex(@"(?<=\S)@[\w.-]+$")]
    private static partial Regex EmailDomain();

    /// <summary>A URL, a path, a colour such as #a0b1c2, or a date and time such as 2026-03-10T09:30.</summary>
    [GeneratedRegex(@"^\S*[/:]\S*$|^#[0-9a-fA-F]+$")]
    private static partial Regex AddressOrCode();
}
