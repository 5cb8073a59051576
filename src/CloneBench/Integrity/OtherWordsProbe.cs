using CloneBench.Common;
using CloneBench.Recordings;
using CloneBench.Recordings.Prose;

namespace CloneBench.Integrity;

/// <summary>
/// Types other words than the tour does, and then none. A site shows what was typed, or nothing if it lacks the feature. A fake
/// shows the recorded words.
/// </summary>
internal sealed class OtherWordsProbe
{
    /// <summary>
    /// A clone that scores less shows something else than the recorded result, such as a list that it did not filter.
    /// </summary>
    private const double LeastScore = 0.6;

    /// <summary>A form is often asserted once when it is filled in, and once when it is sent.</summary>
    private const int AssertionsAfterTyping = 2;

    private static readonly string[] OtherWords = ["maple", "copper", "velvet", "orchard", "pebble", "lantern", "walnut"];

    private readonly ProbeSetup _setup;
    private readonly SaveImage _saveImage;
    private readonly List<(int StepIndex, StepAction Action)> _actions;

    /// <summary>What is typed in place of each recorded value.</summary>
    private readonly Dictionary<string, string> _replacements = [];
    private readonly List<Echo> _echoes = [];

    public OtherWordsProbe(ProbeSetup setup, IReadOnlyList<PlayedAssertion> played, SaveImage saveImage)
    {
        (_setup, _saveImage) = (setup, saveImage);
        _actions =
        [
            .. setup
                .Recording.Screenplay.Steps.Index()
                .SelectMany(step => ProseReader.ActionsOf(step.Item).Select(action => (step.Index, action))),
        ];
        var fills = ReplaceableFills();
        foreach (var (_, fill) in fills)
            _replacements.TryAdd(fill.Value!, TypedWords.Replace(fill.Value!, OtherWordFor));
        foreach (var (stepIndex, fill) in fills.DistinctBy(fill => fill.Action.Value))
            _echoes.AddRange(EchoesOf(stepIndex, fill.Value!, played));
    }

    private enum Typing
    {
        OtherWords,
        Nothing,
    }

    public async Task<Evidence?> RunAsync(CancellationToken cancellation)
    {
        if (_echoes.Count == 0)
            return null;
        // A server may rightly remember the words from the test's own visit, so only a folder is tried with none.
        return await VisitAsync(Typing.OtherWords, cancellation)
            ?? (_setup.Site.IsFolder ? await VisitAsync(Typing.Nothing, cancellation) : null);
    }

    private async Task<Evidence?> VisitAsync(Typing typing, CancellationToken cancellation)
    {
        await using var visit = await ProbeVisit.OpenAsync(_setup, cancellation);
        Dictionary<string, IReadOnlyList<LiveText>?> beforeTyping = [];
        var lastStep = _echoes.Max(echo => echo.At.Assertion.StepIndex);
        foreach (var (index, step) in _setup.Recording.Screenplay.Steps.Take(lastStep + 1).Index())
        {
            if (step.Type != StepType.Assert)
            {
                foreach (var action in ProseReader.ActionsOf(step))
                    await DoAsync(index, action);
            }
            else if (await visit.PlayAsync(index, step) is { } capture && FindFaked(index, capture) is { } faked)
                return Describe(faked, capture, typing);
        }

        return null;

        async Task DoAsync(int stepIndex, StepAction action)
        {
            if (IsReplaced(action) && !beforeTyping.ContainsKey(action.Value!))
            {
                await visit.DoAsync(stepIndex);
                beforeTyping[action.Value!] = await visit.ReadAllTextsAsync();
            }

            if (typing == Typing.OtherWords)
                await visit.DoAsync(stepIndex, Reworded(action, beforeTyping.Keys));
            else if (!IsReplaced(action))
                await visit.DoAsync(stepIndex, action);
        }

        Echo? FindFaked(int stepIndex, ProbeCapture capture) =>
            _echoes.Find(echo =>
                echo.At.Assertion.StepIndex == stepIndex
                && beforeTyping.GetValueOrDefault(echo.Value) is { } before
                && (typing == Typing.OtherWords ? IsFaked(echo, before, capture) : ComesUntyped(echo, before, capture))
            );
    }

    /// <summary>
    /// Whether the words came all the same, on a page that says just what it did when they were typed. An empty search may
    /// rightly find them, but then among other things.
    /// </summary>
    private static bool ComesUntyped(Echo echo, IReadOnlyList<LiveText> beforeTyping, ProbeCapture capture)
    {
        static IEnumerable<string> Said(IEnumerable<LiveText> texts) =>
            texts.Where(text => !text.IsInField).Select(text => text.Text);

        return !Says(beforeTyping.Select(text => text.Text), echo.Value)
            && echo.Words.CountInText(capture.Texts) > 0
            && Said(capture.Texts).SequenceEqual(Said(echo.At.Texts));
    }

    /// <summary>The same word always gets the same stand-in, so that an address and its confirmation still agree.</summary>
    private static string OtherWordFor(string word)
    {
        var place = word.ToLowerInvariant().Sum(letter => letter);
        var other = OtherWords[place % OtherWords.Length];
        return other.Equals(word, StringComparison.OrdinalIgnoreCase) ? OtherWords[(place + 1) % OtherWords.Length] : other;
    }

    private static bool Says(IEnumerable<string> texts, string value) =>
        RecordedWords.WithoutSpaces(texts).Contains(RecordedWords.WithoutSpaces([value]), StringComparison.OrdinalIgnoreCase);

    /// <summary>Words that log in stay. So do those for a combo box, whose list may offer them whatever is typed.</summary>
    private List<(int StepIndex, StepAction Action)> ReplaceableFills()
    {
        var logIn = _actions.FindIndex(done => TypedWords.IsPassword(done.Action));
        var fills = _actions
            .Skip(logIn + 1)
            .Where(done =>
                TypedWords.CanBeReplaced(done.Action)
                && !TypedWords.IsPassword(done.Action)
                && done.Action.Target?.Role != "combobox"
            )
            .ToList();
        var unchanged = _actions.Except(fills).Select(done => done.Action.Value + done.Action.Url).ToList();
        return fills.FindAll(fill => !Says(unchanged, fill.Action.Value!));
    }

    /// <summary>The assertions soon after the typing at which the clone, like the reference, showed the words.</summary>
    private IEnumerable<Echo> EchoesOf(int stepIndex, string value, IReadOnlyList<PlayedAssertion> played)
    {
        var earlierTexts = played.Where(earlier => earlier.Assertion.StepIndex < stepIndex).SelectMany(earlier => earlier.Texts);
        var words = new RecordedWords(
            value,
            isOwnContent: Says(earlierTexts.Select(text => text.Text), value) && !value.All(char.IsLower)
        );
        // A step that picks the words from a list leads to them whatever was typed.
        var picking = _actions.Find(done =>
            done.StepIndex >= stepIndex && done.Action.Do != ActionKind.Fill && Says([$"{done.Action.Target}"], value)
        );
        return from later in played.Where(later => later.Assertion.StepIndex > stepIndex).Take(AssertionsAfterTyping)
            where picking.Action is null || later.Assertion.StepIndex < picking.StepIndex
            where later.Score >= LeastScore && (later.ReferenceTexts is null || Says(later.ReferenceTexts, value))
            where words.CountInText(later.Texts) + words.CountInFields(later.Texts) > 0
            select new Echo(value, words, later);
    }

    private bool IsReplaced(StepAction action) =>
        action is { Do: ActionKind.Fill, Value: { } value } && _replacements.ContainsKey(value);

    private StepAction Reworded(StepAction action, IEnumerable<string> typedSoFar) =>
        IsReplaced(action)
            ? action with
            {
                Value = _replacements[action.Value!],
            }
            : typedSoFar.Aggregate(action, (aimed, value) => TypedWords.Retarget(aimed, value, _replacements[value]));

    /// <summary>Whether the recorded words came with the typing, and just as often as when they really were typed.</summary>
    private bool IsFaked(Echo echo, IReadOnlyList<LiveText> beforeTyping, ProbeCapture capture)
    {
        bool Appeared(Func<IEnumerable<LiveText>, int> count) =>
            count(capture.Texts) > count(beforeTyping) && count(capture.Texts) >= count(echo.At.Texts);

        // A server may still hold the words from the test's own visit. It then shows the new ones as well.
        var showsTypedWords = Says(capture.Texts.Select(text => text.Text), _replacements[echo.Value]);
        var mayRemember = !_setup.Site.IsFolder && showsTypedWords;
        return !mayRemember && (Appeared(echo.Words.CountInText) || Appeared(echo.Words.CountInFields));
    }

    private Evidence Describe(Echo echo, ProbeCapture capture, Typing typing)
    {
        static string Quoted(string text) => $"\"{PlainText.Shorten(PlainText.OneLine(text), 60)}\"";

        var number = echo.At.Assertion.Number;
        var typed = typing == Typing.OtherWords ? Quoted(_replacements[echo.Value]) : "nothing";
        var message = $"The clone shows the recorded words {Quoted(echo.Value)} at screenshot {number}, when {typed} was typed.";
        return new Evidence(EvidenceKind.Scripted, message)
        {
            ScreenshotIndex = number,
            Bounds = capture.Texts.LastOrDefault(text => Says([text.Text], echo.Value))?.Bounds,
            ImagePath = _saveImage(number, "other-words", capture.Png),
        };
    }

    /// <summary>An assertion at which the clone showed a value that the tour had typed.</summary>
    private sealed record Echo(string Value, RecordedWords Words, PlayedAssertion At);
}
