using System.Text.RegularExpressions;
using static CloneBench.Recordings.Prose.Sentence;

namespace CloneBench.Recordings.Prose;

/// <summary>Reads a noun phrase such as "the second 'Reply' button under 'Ana' in the top right" as a target.</summary>
internal static class TargetPhrase
{
    /// <summary>More words than this describe something, and do not name it.</summary>
    private const int MaxKeywords = 4;

    private const string Side = "top|upper|bottom|lower|left|right";

    private static readonly Regex Place = Pattern(
        $@" (in|at|on|from) the (?<where>({Side})([- ]({Side}|hand))*( (corner|side|header|bar|sidebar|toolbar"
            + @"|navigation|panel))?"
            + @"|header|footer|sidebar|nav(igation)? ?bar)\b"
    );

    // "In the dialog" is dropped: whatever an open dialog covers is out of reach anyway.
    private static readonly Regex ContainerPhrase = Pattern(
        @" (in|inside|within|on|of|from) the (\w+ ){0,2}?(page|screen|window|modal|dialog|pop-?up|menu|drop-?down|list"
            + @"|form|toolbar|panel|feed|header|navigation)( menu)?\b"
    );

    private static readonly Regex NeighbourPhrase = Pattern(
        @" (under(neath)?|below|above|beside|next to|near|for|of|on|in|inside|by|from) (?<anchor>.+)$"
    );
    private static readonly Regex Ellipsis = Pattern(@"\b(three|3)[- ]dots?\b");
    private static readonly Regex Word = Pattern(@"[\p{L}\p{N}]+(['’]s)?");
    private static readonly Regex Quotation = Pattern(Placeholder);
    private static readonly Regex Vague = Pattern(
        @"^(it|them|this|that|something|anything|around|away)$|\b(whose|who|where|when|until|not|each|every|all|any"
            + @"|some|random)\b"
    );

    private static readonly string[] Ordinals =
    [
        "first",
        "second",
        "third",
        "fourth",
        "fifth",
        "sixth",
        "seventh",
        "eighth",
        "ninth",
        "tenth",
    ];

    private static readonly Dictionary<string, string> RoleNouns = new()
    {
        ["button"] = "button",
        ["icon"] = "button",
        ["link"] = "link",
        ["tab"] = "tab",
        ["checkbox"] = "checkbox",
        ["radio"] = "radio",
        ["heading"] = "heading",
        ["box"] = "textbox",
        ["bar"] = "textbox",
        ["field"] = "textbox",
        ["input"] = "textbox",
        ["textbox"] = "textbox",
        ["textarea"] = "textbox",
    };

    /// <summary>A card or a post is found by its text. The page seldom has the noun itself, so it is a poor keyword.</summary>
    private static readonly HashSet<string> ContainerNouns = Set(
        "post article story item entry card row section comment thread message email result product page view option channel "
            + "menu dropdown select selector picker panel toggle switch"
    );

    private static readonly HashSet<string> Filler = Set(
        "the a an to or e g similar titled named called labeled labelled saying says reads that with containing starting "
            + "text title main small large "
            + "big round red green blue yellow orange purple grey gray black white"
    );

    /// <summary>Null if the phrase does not single anything out.</summary>
    public static Target? Read(string phrase, Sentence sentence)
    {
        var places = string.Join(' ', Place.Matches(phrase).Select(match => match.Groups["where"].Value.ToLowerInvariant()));
        var head = ContainerPhrase.Replace(Place.Replace(phrase, ""), "");
        if (Vague.IsMatch(head))
            return null;

        var words = WordsOf(head);
        var target = new Target { Place = PlaceIn(places), Nth = NthIn(words) };
        // In "the comment by 'Ana'" the quotation is the thing's own text. In "the link by 'Ana'" it is a neighbour's.
        if (
            NeighbourPhrase.Match(head) is { Success: true } anchor
            && NamesAThingOfItsOwn(head[..anchor.Index], anchor.Groups["anchor"].Value)
        )
        {
            var neighbour = anchor.Groups["anchor"].Value;
            target = target with
            {
                Near = NullIfBlank(
                    sentence.QuotesIn(neighbour).FirstOrDefault() ?? string.Join(' ', DistinctiveWords(WordsOf(neighbour)))
                ),
            };
            head = head[..anchor.Index];
            words = WordsOf(head);
        }

        var name = NullIfBlank(sentence.QuotesIn(head).FirstOrDefault());
        var role =
            words.Contains("box") && words.Contains("check")
                ? "checkbox"
                : words.Select(RoleNouns.GetValueOrDefault).LastOrDefault(noun => noun is not null);
        var keywords = DistinctiveWords(words);
        if (name is "..." or "…" or "⋯" or "⋮")
            (name, keywords) = (null, ["ellipsis"]);
        else if (name is not null && !words.Contains("icon"))
            keywords = [];
        else if (name is null && keywords.Count == 0)
            keywords = [.. words.Where(ContainerNouns.Contains).Take(1)];

        target = target with { Role = role, Name = name, Keywords = NullIfBlank(string.Join(' ', keywords)) };
        var singlesOut =
            (name ?? target.Keywords) is not null
            || role == "textbox"
            || (role is not null && target != new Target { Role = role });
        return singlesOut && keywords.Count <= MaxKeywords ? target : null;
    }

    private static HashSet<string> Set(string words) => [.. words.Split(' ')];

    private static string? NullIfBlank(string? text) => string.IsNullOrWhiteSpace(text) ? null : text;

    private static bool NamesAThingOfItsOwn(string head, string neighbour) =>
        Quotation.IsMatch(head)
        || WordsOf(head).Exists(RoleNouns.ContainsKey)
        // Without a quotation or a noun, the preposition may be part of the name: "the Sign in button".
        || (Quotation.IsMatch(neighbour) && DistinctiveWords(WordsOf(head)).Count > 0);

    private static List<string> WordsOf(string text) =>
        [
            .. Word.Matches(Ellipsis.Replace(Quotation.Replace(text, " "), "ellipsis"))
                .Select(word => word.Value.ToLowerInvariant()),
        ];

    private static List<string> DistinctiveWords(List<string> words) =>
        [
            .. words
                .Where(word =>
                    !RoleNouns.ContainsKey(word)
                    && !ContainerNouns.Contains(word)
                    && !Filler.Contains(word)
                    && NthIn([word]) is null
                )
                .Distinct(),
        ];

    private static int? NthIn(List<string> words) =>
        words.Contains("last")
            ? -1
            : words.Select(word => (int?)Array.IndexOf(Ordinals, word) + 1).FirstOrDefault(position => position > 0);

    private static string? PlaceIn(string text)
    {
        string? Either(string side, params string[] signs) =>
            signs.Append(side).Any(sign => text.Contains(sign, StringComparison.Ordinal)) ? side : null;

        var vertical = Either("bottom", "lower", "footer") ?? Either("top", "upper", "header");
        var horizontal = Either("right") ?? Either("left", "sidebar");
        return NullIfBlank($"{vertical} {horizontal}".Trim());
    }
}
