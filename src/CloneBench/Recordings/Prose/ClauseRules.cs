using System.Globalization;
using System.Text.RegularExpressions;
using CloneBench.Serving;
using static CloneBench.Recordings.Prose.Sentence;

namespace CloneBench.Recordings.Prose;

/// <summary>
/// The kinds of clause that have one verb. The first rule that matches a whole clause and can read its parts wins.
/// </summary>
internal static class ClauseRules
{
    private const int MaxWaitSeconds = 60;

    private static readonly Target Focused = new() { Selector = ":focus" };
    private static readonly Regex Conjunction = Pattern(@"\b(and|then|but|if|unless|while|before|after|without)\b");

    private static readonly (Regex Pattern, Func<Clause, StepAction[]?> Read)[] Rules =
    [
        Rule(@"(wait|pause)( for)?( about)? (?<seconds>[0-9]{1,4}(\.[0-9]{1,3})?) ?(s|secs?|seconds?)\b.*", Wait),
        // Every action and capture already waits for the page.
        Rule("(wait|pause)(?!.* (and|then) (?!(the|its|all) ))( .*)?|(observe|verify|ensure|check (that|if|whether)) .*", _ =>
            []
        ),
        Rule(
            "(go|navigate) back( to .*)?|(go|return) to the previous page|(click|press|use) the browser('s)? back (button|arrow)",
            _ => [new() { Do = ActionKind.Back }]
        ),
        Rule(@"((go|navigate|browse) to|open|visit|load)( the [\w ]+? at)? (?<url>\S+)( in (a|the) browser)?", Goto),
        Rule(
            @"((go|navigate|return) to|open|visit|load) the (\w+ )?(home ?page|front page|landing page|(web)?site|app"
                + @"|application)",
            _ => [new() { Do = ActionKind.Goto, Url = "/" }]
        ),
        Rule(@"((keep|continue)( on)? )?scroll(ing)?(?<how>( .*)?)", clause => ScrollPhrase.Read(clause["how"], clause.Sentence)),
        Rule(
            "(click|tap)( on| in)?( an?| the)? (away|outside|elsewhere|anywhere (else|outside)|(empty|blank) "
                + "(area|space|spot)|backdrop)( .*)?",
            clause => clause.IsSimple ? [new() { Do = ActionKind.ClickAway }] : null
        ),
        Rule("(close|dismiss) .+", clause => clause.IsSimple ? [new() { Do = ActionKind.Dismiss }] : null),
        Rule("(press|hit)( the)? (?<key>.+?)( key)?( on the keyboard)?( (?<twice>twice))?", Press),
        Rule($"(type|enter)( in)?( the \\w+)? (?<value>{Placeholder}|\\S+)( (in|into|as) (?<what>.+))?", clause =>
            Fill(clause, clause.Literal("value"))
        ),
        Rule($"fill( in| out)? (?<what>.+) with (?<value>{Placeholder}|\\S+)", clause => Fill(clause, clause.Literal("value"))),
        Rule("clear (?<what>.+ (box|bar|field|input))", clause => Fill(clause, "")),
        Rule($"search for (?<value>{Placeholder})( (in|using) the search (box|bar|field))?", Search),
        Rule(
            $"(select|choose|pick)( the)? (?<value>{Placeholder})( option)? (from|in) (?<what>.+ "
                + "(drop-?down|select|selector|picker))( menu| list)?",
            Select
        ),
        Rule("drag (?<what>.+?) (on ?to|into|to) (?<to>.+)", Drag),
        Rule("(uncheck|untick) (?<what>.+)", clause => clause.OnTarget(ActionKind.Uncheck)),
        Rule("(check|tick) (?<what>.+box\\b.*)", clause => clause.OnTarget(ActionKind.Check)),
        Rule("double[- ]click( on)? (?<what>.+)", clause => clause.OnTarget(ActionKind.DoubleClick)),
        Rule("right[- ]click( on)? (?<what>.+)", clause => clause.OnTarget(ActionKind.RightClick)),
        Rule("(hover( (the )?(mouse|cursor))?( over| on)?|move the (mouse|cursor|pointer) (over|onto|to)) (?<what>.+)", clause =>
            clause.OnTarget(ActionKind.Hover)
        ),
        Rule(
            "((click|tap)( on| in| into| "
                + "inside)?|press|hit|open|expand|collapse|toggle|select|choose|pick|(switch|go|navigate) to) (?<what>.+)",
            clause => clause.OnTarget(ActionKind.Click)
        ),
    ];

    /// <summary>Null if no rule fits. Empty if the clause asks for nothing to be done.</summary>
    public static StepAction[]? Read(string text, Sentence sentence) =>
        Rules
            .Select(rule => rule.Pattern.Match(text) is { Success: true } match ? rule.Read(new Clause(match, sentence)) : null)
            .FirstOrDefault(actions => actions is not null);

    private static (Regex, Func<Clause, StepAction[]?>) Rule(string pattern, Func<Clause, StepAction[]?> read) =>
        (Pattern($"^({pattern})$"), read);

    private static StepAction[] Wait(Clause clause) =>
        [
            new()
            {
                Do = ActionKind.Wait,
                Seconds = Math.Min(double.Parse(clause["seconds"], CultureInfo.InvariantCulture), MaxWaitSeconds),
            },
        ];

    private static StepAction[]? Goto(Clause clause)
    {
        var address = clause.Literal("url");
        var url = address is ['/', not ('/' or '\\'), ..] or "/" ? address : Site.ParseUrl(address)?.AbsoluteUri;
        return url is null ? null : [new() { Do = ActionKind.Goto, Url = url }];
    }

    private static StepAction[]? Press(Clause clause)
    {
        var name = clause.Literal("key").Replace(" arrow", "", StringComparison.OrdinalIgnoreCase);
        return KeyNames.Normalise(name) is { } key
            ? [.. Enumerable.Repeat(new StepAction { Do = ActionKind.Press, Key = key }, clause["twice"].Length > 0 ? 2 : 1)]
            : null;
    }

    private static StepAction[]? Fill(Clause clause, string value)
    {
        // "Type something" names no text.
        if (clause["value"] is [not '⟦', ..] && !value.Any(c => char.IsDigit(c) || c == '@'))
            return null;
        var field = clause["what"].Length == 0 ? Focused : clause.Target("what");
        return field is null
            ? null
            :
            [
                new()
                {
                    Do = ActionKind.Fill,
                    Target = field == Focused ? field : field with { Role = "textbox" },
                    Value = value,
                },
            ];
    }

    private static StepAction[] Search(Clause clause) =>
        [
            new()
            {
                Do = ActionKind.Fill,
                Target = new() { Role = "textbox", Keywords = "search" },
                Value = clause.Literal("value"),
            },
            new() { Do = ActionKind.Press, Key = "Enter" },
        ];

    private static StepAction[]? Select(Clause clause) =>
        clause.OnTarget(ActionKind.Select) is [var select] ? [select with { Value = clause.Literal("value") }] : null;

    private static StepAction[]? Drag(Clause clause) =>
        (clause.OnTarget(ActionKind.Drag), clause.Target("to")) is ([var drag], { } end) ? [drag with { To = end }] : null;

    private sealed record Clause(Match Match, Sentence Sentence)
    {
        /// <summary>False if a word such as "and" joins on something more, which the rule would silently drop.</summary>
        public bool IsSimple => !Conjunction.IsMatch(Match.Value);

        public string this[string group] => Match.Groups[group].Value;

        public string Literal(string group) => Sentence.Restore(this[group]);

        public Target? Target(string group) => IsSimple ? TargetPhrase.Read(this[group], Sentence) : null;

        public StepAction[]? OnTarget(ActionKind kind) =>
            Target("what") is { } target ? [new() { Do = kind, Target = target }] : null;
    }
}
