using System.Text.RegularExpressions;

namespace CloneBench.Authoring.Exploring;

/// <summary>Judges a probe, which misuses a form on purpose, by comparing its outcome with that of good values.</summary>
internal sealed partial class FormFaults(Move probe, MoveOutcome outcome, MoveOutcome usual)
{
    private const int OverflowTolerance = 50;

    private readonly Form _form = probe.Form!;
    private readonly string _name = FormMoves.NameOf(probe.Form!);

    /// <param name="pageFaults">
    /// What the probe showed on the page. A crash that only the probe causes is the form's fault.
    /// </param>
    /// <param name="usualFaults">What sending the form as it is meant showed.</param>
    public IEnumerable<SiteFault> Judge(IReadOnlyList<SiteFault> pageFaults, IEnumerable<SiteFault> usualFaults)
    {
        var crashes = pageFaults
            .Where(fault => fault.Kind is FaultKind.UncaughtError or FaultKind.ServerError or FaultKind.Unresponsive)
            .ExceptBy(usualFaults.Select(fault => fault.Key), fault => fault.Key)
            .ToList();
        var own =
            crashes.Count > 0 ? Found(Severity.High, $"fails on {Input}", crashes.SelectMany(crash => crash.Evidence))
            : outcome.Survey is { } survey && usual.Survey is { } usualSurvey ? MishandledInput(survey.Text, usualSurvey.Text)
            : null;
        return pageFaults.Except(crashes).Append(own).OfType<SiteFault>();
    }

    private string Input =>
        probe.Kind switch
        {
            MoveKind.SubmitEmpty => "empty input",
            MoveKind.SubmitLong => "very long input",
            MoveKind.SubmitNegative => "a negative number",
            MoveKind.SubmitMarkup => "typed markup",
            _ => "a double click",
        };

    private static List<GuardedRequest> Submissions(MoveOutcome sent) =>
        [.. sent.GuardedRequests.Where(request => request.IsSubmission)];

    private static bool IsRefused(MoveOutcome sent) =>
        sent.WasBlocked
        || sent.Survey!.Text.Complaints > sent.Before.Complaints
        || sent.FailedRequests.Any(failure => failure.ResourceType is "fetch" or "xhr" or "document")
        || sent.Appeared.Any(Complaint().IsMatch);

    private static IEnumerable<string> WordsIn(IEnumerable<string> lines) =>
        lines.SelectMany(line => Word().Matches(line)).Select(word => word.Value);

    private SiteFault? MishandledInput(PageText shown, PageText usuallyShown) =>
        probe.Kind switch
        {
            MoveKind.SubmitMarkup when shown.TypedMarkup > Math.Max(outcome.Before.TypedMarkup, usuallyShown.TypedMarkup) =>
                Found(
                    Severity.High,
                    "shows typed markup as markup",
                    [$"After {FormMoves.Markup} was typed, the page held a real <u> element with that title."]
                ),
            MoveKind.SubmitLong
                when shown.Overflow > Math.Max(outcome.Before.Overflow, usuallyShown.Overflow) + OverflowTolerance => Found(
                Severity.Low,
                "lets very long input break the layout",
                [FormattableString.Invariant($"The page became {shown.Overflow} px wider than the window.")]
            ),
            MoveKind.SubmitTwice => Repeated() is { } evidence
                ? Found(Severity.High, "submits twice on a double click", [evidence])
                : null,
            _ when !outcome.WasBlocked
                    && !usual.Appeared.Any(Nonsense().IsMatch)
                    && outcome.Appeared.FirstOrDefault(Nonsense().IsMatch) is { } line => Found(
                Severity.Medium,
                $"shows nonsense after {Input}",
                [$"The page then showed: {PageFaults.ShortenLine(line)}"]
            ),
            MoveKind.SubmitEmpty
                when !_form.IsSearch
                    && _form.Fields.Any(field => field.Kind != FieldKind.Count)
                    && KeepsInput()
                    && IsAccepted() => Found(Severity.Medium, "accepts empty input", Acceptance()),
            MoveKind.SubmitNegative when IsAccepted() && KeepsTheSign() => Found(
                Severity.Medium,
                "accepts a negative number",
                Acceptance()
            ),
            _ => null,
        };

    /// <summary>Whether the form makes something of what is typed, unlike one that only leads to another page.</summary>
    private bool KeepsInput() => Submissions(usual).Count > 0 || TimesInputShows(usual) > 0;

    private int TimesInputShows(MoveOutcome sent) =>
        sent.Appeared.Count(line =>
            _form.Fields.Any(field =>
                field.Kind is FieldKind.Text or FieldKind.Other && line.Contains(field.Value, StringComparison.Ordinal)
            )
        );

    // A refusal shows words that success does not. Looking for new words works in any language.
    private bool IsAccepted()
    {
        var expected = WordsIn([.. usual.Appeared, .. outcome.Before.Lines]).ToHashSet(StringComparer.OrdinalIgnoreCase);
        return !IsRefused(usual)
            && !IsRefused(outcome)
            && StateFingerprint.PageOf(outcome.Url!) == StateFingerprint.PageOf(usual.Url!)
            && Submissions(outcome)
                .Select(sent => sent.Method)
                .ToHashSet()
                .SetEquals(Submissions(usual).Select(sent => sent.Method))
            && (outcome.Appeared.Count > 0 || (Submissions(outcome).Count > 0 && usual.Appeared.Count == 0))
            && WordsIn(outcome.Appeared).All(expected.Contains);
    }

    // A form that raises the number to its lowest has handled it.
    private bool KeepsTheSign() =>
        (outcome.Appeared.Any(NegativeNumber().IsMatch) && !usual.Appeared.Any(NegativeNumber().IsMatch))
        || Submissions(outcome).Any(sent => sent.Body is { } body && TypedNegative().IsMatch(body));

    private IEnumerable<string> Acceptance() =>
        [
            "The page answered as it does to good input, and showed no error.",
            .. Submissions(outcome)
                .Take(2)
                .Select(sent => PageFaults.ShortenLine($"It sent {sent.Endpoint} {sent.Body}".TrimEnd())),
            .. outcome.Appeared.Take(3).Select(line => $"It then showed: {PageFaults.ShortenLine(line)}"),
        ];

    // Whether a browser sends a plain HTML form twice depends on timing alone, so requests that open a page are not counted.
    private string? Repeated()
    {
        static int Times(MoveOutcome sent, GuardedRequest like) =>
            Submissions(sent).Count(other => !other.OpensPage && other.Endpoint == like.Endpoint);

        if (
            Submissions(outcome)
                .Where(CarriesInput)
                .FirstOrDefault(sent => Times(usual, sent) > 0 && Times(outcome, sent) >= 2 * Times(usual, sent)) is
            { } twice
        )
            return $"A double click made {Times(outcome, twice)} requests to {twice.Endpoint}, "
                + $"and a single click {Times(usual, twice)}.";
        return Submissions(usual).Count == 0 && TimesInputShows(usual) > 0 && TimesInputShows(outcome) > TimesInputShows(usual)
            ? $"What was typed shows in {TimesInputShows(outcome)} places after a double click, "
                + $"and in {TimesInputShows(usual)} after a single click."
            : null;
    }

    // Analytics may well count both clicks. The browser does not hand over every kind of body.
    private bool CarriesInput(GuardedRequest sent) =>
        sent.Body is not { } body
        || _form.Fields.Any(field =>
            field.Value.Length > 0 && body.Contains(field.Value.Split(' ', '@')[0], StringComparison.Ordinal)
        );

    private SiteFault Found(Severity severity, string what, IEnumerable<string> evidence)
    {
        var kind = probe.Kind switch
        {
            MoveKind.SubmitEmpty => FaultKind.EmptyInput,
            MoveKind.SubmitLong => FaultKind.LongInput,
            MoveKind.SubmitNegative => FaultKind.NegativeInput,
            MoveKind.SubmitMarkup => FaultKind.MarkupInput,
            _ => FaultKind.DoubleSubmit,
        };
        var fields = string.Join(", ", _form.Fields.Select(field => field.Target));
        return new(kind, severity, $"{kind} {_name} {fields}", $"The {_name} {what}", [.. evidence, $"Its fields are {fields}."]);
    }

    [GeneratedRegex(
        @"\b(required|invalid|incorrect|wrong|error|failed|must|cannot|can't|too (long|short|many|few)|please (enter"
            + @"|fill|choose|select|provide))\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Complaint();

    [GeneratedRegex(@"\b(undefined|NaN|null|Invalid Date)\b|\[object Object\]")]
    private static partial Regex Nonsense();

    [GeneratedRegex(@"(?<![\w-])[-−]\p{Sc}?[0-9]")]
    private static partial Regex NegativeNumber();

    [GeneratedRegex($@"(?<![\w-]){FormMoves.Negative}\b")]
    private static partial Regex TypedNegative();

    [GeneratedRegex(@"\p{L}{2,}")]
    private static partial Regex Word();
}
