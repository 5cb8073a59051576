using CloneBench.Capture;
using CloneBench.Common;
using CloneBench.Findings;
using CloneBench.Imaging;
using CloneBench.Recordings;
using CloneBench.Recordings.Prose;

namespace CloneBench.Authoring.HiddenTours;

/// <summary>All that the visible recording shows a developer, and so all that a hidden tour may ask for.</summary>
internal sealed class VisibleRecording
{
    private readonly List<(int StepIndex, ScreenContents Contents)> _screens = [];
    private readonly HashSet<string> _varyingSelectors = [];
    private readonly List<(int StepIndex, string Value)> _typed;

    /// <exception cref="CloneBenchException">Its snapshots do not say what its screenshots show.</exception>
    public VisibleRecording(Recording recording)
    {
        Recording = recording;
        Environment = recording.ReadEnvironment();
        foreach (var assertion in recording.Assertions)
            Read(assertion);

        _typed =
        [
            .. from step in recording.Screenplay.Steps.Index()
            from action in ProseReader.ActionsOf(step.Item)
            where action is { Do: ActionKind.Fill, Value.Length: > 0 }
            select (step.Index, action.Value),
        ];
        Texts = [.. Screens.SelectMany(screen => screen.Texts).Distinct()];
        Words =
        [
            .. Texts
                .Where(text => !TypedContent.Any(value => text.Contains(value, StringComparison.Ordinal)))
                .SelectMany(TypedWords.WordsIn)
                .Select(word => word.ToLowerInvariant())
                .Distinct(),
        ];
    }

    public Recording Recording { get; }

    public BrowserEnvironment Environment { get; }

    public IEnumerable<ScreenContents> Screens => _screens.Select(screen => screen.Contents);

    /// <summary>Every text that can be read in a screenshot.</summary>
    public IReadOnlyList<string> Texts { get; }

    /// <summary>The words of the site's own texts, in lower case.</summary>
    public IReadOnlyList<string> Words { get; }

    /// <summary>Every value that the visible tour typed.</summary>
    public IEnumerable<string> Typed => _typed.Select(typed => typed.Value);

    /// <summary>The typed values that are on the site only because they were typed.</summary>
    public IEnumerable<string> TypedContent => Typed.Where(value => value.Length > 3 && !IsOwnContent(value));

    /// <summary>Whether the site showed these words before the visible tour typed them, if it ever did.</summary>
    public bool IsOwnContent(string words)
    {
        var typings = _typed.Where(typed => typed.Value.Contains(words, StringComparison.OrdinalIgnoreCase)).ToList();
        var firstTyped = typings.Count > 0 ? typings[0].StepIndex : int.MaxValue;
        return _screens
            .Where(screen => screen.StepIndex < firstTyped)
            .Any(screen => screen.Contents.Texts.Any(text => text.Contains(words, StringComparison.OrdinalIgnoreCase)));
    }

    /// <summary>Whether the element is masked in the visible recording, as a clock or an advert is.</summary>
    public bool Varies(PageElement element) => _varyingSelectors.Contains(element.Selector);

    private void Read(Assertion assertion)
    {
        var scale = Environment.DeviceScale;
        using var screenshot = Picture.Load(assertion.ImagePath);
        var (snapshot, _) = RecordedSnapshot.Load(assertion, screenshot, scale);
        if (snapshot?.FormatVersion is null)
        {
            throw new CloneBenchException(
                $"{assertion.ImagePath} has no snapshot by CloneBench, so there is no telling which hidden tours are fair. "
                    + "Pass --update as well, to record the visible tour again."
            );
        }

        var screen = new Box(0, 0, screenshot.Width / scale, screenshot.Height / scale);
        _screens.Add((assertion.StepIndex, new ScreenContents(snapshot.Elements, screen)));
        var masked = snapshot.Elements.Where(element => FairnessCheck.IsMasked(element, assertion.Step));
        _varyingSelectors.UnionWith(masked.Select(element => element.Selector));
    }
}
