using System.Globalization;
using System.Text.RegularExpressions;
using static CloneBench.Recordings.Prose.Sentence;

namespace CloneBench.Recordings.Prose;

/// <summary>Reads what follows "scroll". Most say only which way, and the next reference screenshot says how far.</summary>
internal static class ScrollPhrase
{
    /// <summary>Past the end of any page.</summary>
    private const double Bottom = 1_000_000;

    private const string Side = "(left|right)([- ]hand)?";

    private const string PaneNoun =
        "side[- ]?(bar|nav)|panel|pane|column|rail|drawer|nav(igation)?( ?bar)?|menu|drop-?down|dialog|modal|pop-?up";

    /// <summary>A word that tells one pane from another. It is no part of the sentence's grammar.</summary>
    private const string Qualifier =
        $@"(?!(the|to|until|past|through|further|back|up|down|in|of|on|and|main)\b)([\w-]+|{Placeholder})";

    private static readonly Regex Pane = Pattern(
        $@"(?<within> (in|inside|within|on|of))? (the )?(?<name>(({Qualifier} ){{0,3}}({PaneNoun})( (list|menu))?"
            + $@"|{Side} ({Qualifier} )?(list|side))( on the {Side}( side)?)?)(?![\w-])"
    );
    private static readonly Regex Landmark = Pattern(@"\b(to|until|past|main)\b");
    private static readonly Regex Unsupported = Pattern(
        @"^( \w+)? (left|right|sideways|horizontally)\b|\b(and|then|but|if|unless)\b(?! (the )?⟦)"
    );
    private static readonly Regex End = Pattern(@"\bto the (very )?((?<top>top|start|beginning)|bottom|end)( of the \w+)?$");
    private static readonly Regex Distance = Pattern(@"(?<![\w.,])(?<pixels>[0-9]{1,6}) ?(px|pixels)\b");
    private static readonly Regex Up = Pattern(@"\b(up|upwards?|previous)\b");
    private static readonly Regex Goal = Pattern(@"\b(to|until)\b(?<what>.*)");
    private static readonly Regex Down = Pattern(@"\b(down|downwards?|next|further|past|through)\b");

    public static StepAction[]? Read(string text, Sentence sentence)
    {
        var pane = NamedPane(text);
        if (pane is not null)
            text = text.Remove(pane.Index, pane.Length);
        if (Unsupported.IsMatch(text))
            return null;
        var scroll = new StepAction
        {
            Do = ActionKind.Scroll,
            Pane = pane is null ? null : sentence.Restore(pane.Groups["name"].Value),
        };
        if (End.Match(text) is { Success: true } end)
            return [scroll with { Y = end.Groups["top"].Success ? 0 : Bottom }];

        var goal = Goal.Match(text);
        // "Scroll down until the menu shows up" goes down.
        var (up, down) = (Up.Match(text), Down.Match(text));
        var goesUp = up.Success && (!down.Success || up.Index < down.Index);
        if (Distance.Match(text) is { Success: true } distance)
            return
            [
                scroll with
                {
                    By = int.Parse(distance.Groups["pixels"].Value, CultureInfo.InvariantCulture) * (goesUp ? -1 : 1),
                },
            ];

        var direction =
            goesUp ? ScrollDirection.Up
            : down.Success || !goal.Success ? ScrollDirection.Down
            : ScrollDirection.Either;
        var named = sentence.QuotesIn(goal.Groups["what"].Value).FirstOrDefault(quote => !string.IsNullOrWhiteSpace(quote));
        return [scroll with { Direction = direction, Target = named is null ? null : new Target { Text = named } }];
    }

    /// <summary>"Until the menu shows" and "past the sidebar" name something to see, and not the part to scroll.</summary>
    private static Match? NamedPane(string text) =>
        Pane.Matches(text).FirstOrDefault(pane => pane.Groups["within"].Success || !Landmark.IsMatch(text[..pane.Index]));
}
