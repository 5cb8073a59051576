using CloneBench.Capture;
using CloneBench.Recordings;
using CloneBench.Replay;

namespace CloneBench.Authoring.Recorder.ByHand;

/// <summary>What a person has done since the last assertion, boiled down to the actions that matter.</summary>
/// <param name="site">Addresses on it are stored as paths.</param>
/// <param name="secrets">Knows which typing went into a password field.</param>
internal sealed class HandSteps(Uri site, SessionSecrets secrets)
{
    private readonly List<Done> _pending = [];
    private StepAction _last = new() { Do = ActionKind.Goto, Url = "/" };

    /// <summary>Adds a report's actions. <paramref name="origin"/> is where its frame lies in the tab.</summary>
    public void Add(InputReport report, PointerPosition origin)
    {
        foreach (var action in report.Actions.OfType<StepAction>().Select(action => Tidied(action, origin)))
        {
            if (action.Do == ActionKind.DoubleClick)
                JoinClicks();
            else if (action.Do == ActionKind.Upload)
                AddUpload(action, report);
            else if (ActionReader.Lacking(action) is null)
                Add(new Done(action, report.Subject, report.Time, report.Time));
        }
    }

    /// <summary>The steps since the last call, one for each action.</summary>
    public IReadOnlyList<ReplayedStep> Drain()
    {
        var steps = _pending
            .Select(done => new ReplayedStep(
                Index: 0,
                new Step
                {
                    Type = StepType.Action,
                    Description = ActionDescriptions.Order(done.Action, IsPlain(done.Action)),
                    Actions = [done.Action],
                },
                done.Start
            )
            {
                CompletedAt = done.End,
            })
            .ToList();
        // The pointer is nearly always over something, so a hover names the assertion only when it is all that was done.
        _last = (
            _pending.FindLast(done => done.Action.Do is not (ActionKind.Hover or ActionKind.KeyUp)) ?? _pending.LastOrDefault()
        )?.Action
            ?? _last;
        _pending.Clear();
        return steps;
    }

    /// <summary>The assertion that follows the drained steps.</summary>
    public Step Assertion(bool fullPage) =>
        new()
        {
            Type = StepType.Assert,
            Description = ActionDescriptions.Outcome(_last, IsPlain(_last)),
            FullPage = fullPage ? true : null,
        };

    private bool IsPlain(StepAction action) => action.Value is not { } value || !secrets.IsPassword(value);

    private void Add(Done done)
    {
        if (done.Subject is not null && _pending is [.., var last] && last.Subject == done.Subject)
        {
            _pending[^1] = done with { Start = last.Start };
            return;
        }

        // A mistyped password would otherwise need a variable of its own.
        if (!IsPlain(done.Action))
            _pending.RemoveAll(earlier => earlier.Subject == done.Subject && earlier.Action.Do == ActionKind.Fill);
        _pending.Add(done);
    }

    private void AddUpload(StepAction upload, InputReport report)
    {
        if (report.Uploads is not { Count: > 0 and <= UploadFile.MaxFilesInAction } files || !files.All(CanBeKept))
            return;
        var done = new Done(
            upload with
            {
                Uploads = files,
                Files = [.. files.Select(file => file.Name)],
            },
            null,
            report.Time,
            report.Time
        );
        if (upload.Target is not null)
            _pending.Add(done);
        // A button opened the chooser. The upload takes the place of that click, because a replay clicks its target.
        else if (_pending is [.., { Action: { Do: ActionKind.Click, Target: { } button } } click])
            _pending[^1] = done with { Action = done.Action with { Target = button }, Start = click.Start };
    }

    // The page chose the name, and it becomes part of a path.
    private static bool CanBeKept(UploadFile? file) =>
        file is { Bytes.Length: <= UploadFile.MaxBytes, Name: { Length: > 0 and <= 255 } and not ("." or "..") }
        && file.Name.IndexOfAny(['/', '\\', .. Path.GetInvalidFileNameChars()]) < 0;

    private void JoinClicks()
    {
        if (_pending is not [.., { Action.Do: ActionKind.Click } first, { Action.Do: ActionKind.Click } second])
            return;
        _pending.RemoveRange(_pending.Count - 2, 2);
        _pending.Add(first with { Action = first.Action with { Do = ActionKind.DoubleClick }, End = second.End });
    }

    // A page can forge a report, so nothing in one may name a variable or an address that is not on the web.
    private StepAction Tidied(StepAction action, PointerPosition origin)
    {
        Target? InTab(Target? target) =>
            target is null ? null : target with { Bounds = target.Bounds?.Offset(origin.X, origin.Y) };

        var isPlace = action.Do == ActionKind.Drag || (action.Target is null && action.Do != ActionKind.Scroll);
        var url =
            Uri.TryCreate(action.Url, UriKind.Absolute, out var parsed) && parsed.Scheme is "http" or "https" ? parsed : null;
        return new StepAction
        {
            Do = action.Do,
            // In a screenplay "/" is the page that the tour starts on, which need not be the host's front page.
            Url =
                url?.Authority == site.Authority && (url.PathAndQuery != "/" || site.AbsolutePath == "/")
                    ? url.PathAndQuery + url.Fragment
                    : url?.AbsoluteUri,
            Target = InTab(action.Target),
            To = InTab(action.To),
            Value = action.Value,
            Key = action.Key is { } key ? KeyNames.Normalise(key) : null,
            X = action.X + (isPlace ? origin.X : 0),
            Y = action.Y + (isPlace ? origin.Y : 0),
        };
    }

    private sealed record Done(StepAction Action, string? Subject, DateTimeOffset Start, DateTimeOffset End);
}
