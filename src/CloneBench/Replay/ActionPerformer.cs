using CloneBench.Browsing;
using CloneBench.Capture;
using CloneBench.Common;
using CloneBench.Recordings;
using Microsoft.Playwright;

namespace CloneBench.Replay;

/// <summary>Does one action and lets the page react.</summary>
internal sealed class ActionPerformer
{
    /// <summary>Ends the note of a target that only its position matched. The summary lists those notes.</summary>
    public const string GuessRemark = " That is a guess.";

    private const int MaxFinds = 3;

    private readonly BrowserSession _session;
    private readonly Settler _settler;
    private readonly Pointer _pointer;
    private readonly FormControls _forms;
    private readonly FileUploader _uploader;
    private readonly OverlayDismisser _dismisser;

    public ActionPerformer(BrowserSession session, Settler settler, ReplayOptions options)
    {
        (_session, _settler) = (session, settler);
        Finder = new TargetFinder(session, settler, options.OnOriginal);
        Navigator = new Navigator(session, options.Urls);
        _pointer = new Pointer(session, settler);
        _forms = new FormControls(session, settler, Finder, _pointer);
        _uploader = new FileUploader(session, settler, _pointer);
        _dismisser = new OverlayDismisser(session, settler, Finder, _pointer);
    }

    public TargetFinder Finder { get; }

    public Navigator Navigator { get; }

    /// <summary>The text to type or choose.</summary>
    /// <exception cref="CloneBenchException">It is kept in a variable that is not set.</exception>
    public static string ValueOf(StepAction action) =>
        action.ValueEnv is not { } variable
            ? action.Value ?? ""
            : Environment.GetEnvironmentVariable(variable)
                ?? throw new CloneBenchException(
                    $"The screenplay types the value of the variable {variable} into {action.Target}. Set it and run again."
                );

    /// <summary>Returns the action as it was done, with its targets described as they are on this page.</summary>
    /// <param name="action">What to do.</param>
    /// <param name="nextReference">The screenshot that a scroll without a distance should line up with.</param>
    /// <param name="cancellation">Stops the waiting.</param>
    /// <exception cref="StepFailedException">A target was not found, or would not take the action.</exception>
    public async Task<StepAction> PerformAsync(StepAction action, string? nextReference, CancellationToken cancellation)
    {
        try
        {
            var before = _session.Elapsed;
            var done = action.Direction is null
                ? await FindAndActAsync(action, cancellation)
                : await SeekAsync(action, nextReference, cancellation);
            // A wait for what is already there takes no time, which would count against a toast.
            var didNothing = action is { Do: ActionKind.Wait, Target: not null } && _session.Elapsed == before;
            if (!didNothing || _session.Options.Environment.IsFirstCaptureVersion)
                await _settler.AfterActionAsync(cancellation);
            return done;
        }
        catch (StepFailedException error) when (action.Or is { } otherwise)
        {
            _session.Log.Note($"{error.Message} Trying \"{Json.NameOf(otherwise.Do)}\" instead.");
            return await PerformAsync(otherwise, nextReference, cancellation);
        }
    }

    private async Task<StepAction> SeekAsync(StepAction scroll, string? nextReference, CancellationToken cancellation)
    {
        await _session.MarkMomentAsync();
        return await new ScrollSeeker(_session, _settler, Finder).SeekAsync(scroll, nextReference, cancellation);
    }

    // A page may draw an element anew between our finding it and our using it, as Blazor does once it has connected.
    private async Task<StepAction> FindAndActAsync(StepAction action, CancellationToken cancellation)
    {
        for (var finds = 1; ; finds++)
        {
            var element = action.Target is { } target ? await FindAsync(action, target, PurposeOf(action), cancellation) : null;
            if (finds == 1)
                await _session.MarkMomentAsync();
            try
            {
                var done = await ActAsync(action, element, cancellation);
                // The whole text that a wait found may have a part that varies, such as the number after "Order".
                return action is { Do: ActionKind.Wait, Target.HasWords: true }
                    ? done
                    : done with
                    {
                        Target = Described(action.Target, element),
                    };
            }
            catch (TargetGoneException gone) when (finds < MaxFinds)
            {
                VerboseLog.Write($"{gone.Message} Looking for it again.");
            }
        }
    }

    private static TargetPurpose PurposeOf(StepAction action) =>
        action.Do switch
        {
            ActionKind.Fill => TargetPurpose.Fill,
            ActionKind.Select => TargetPurpose.Select,
            ActionKind.Upload => TargetPurpose.Upload,
            ActionKind.Check or ActionKind.Uncheck => TargetPurpose.Check,
            ActionKind.Scroll or ActionKind.Wait or ActionKind.Press or ActionKind.KeyDown or ActionKind.KeyUp =>
                TargetPurpose.See,
            _ => TargetPurpose.Point,
        };

    private static Target? Described(Target? sought, FoundElement? found) =>
        found?.Target is { } target ? target with { Selector = sought?.Selector } : null;

    private async Task<FoundElement> FindAsync(
        StepAction action,
        Target target,
        TargetPurpose purpose,
        CancellationToken cancellation
    )
    {
        var found =
            action.Do == ActionKind.Wait
                ? await Finder.WaitForAsync(target, (int)((action.Seconds ?? 10) * 1000), cancellation)
                : await Finder.FindAsync(target, purpose, cancellation);
        var other = found.Target.ToString() == target.ToString() ? "" : $" as {found.Target}";
        var guess = found.IsGuess ? GuessRemark : "";
        _session.Log.Note($"{Json.NameOf(action.Do)}: {target} matched by {found.MatchedBy}{other}.{guess}");
        return found;
    }

    private async Task<StepAction> ActAsync(StepAction action, FoundElement? element, CancellationToken cancellation)
    {
        async Task<PointerPosition> AimAsync() =>
            element is null
                ? new PointerPosition(action.X ?? 0, action.Y ?? 0)
                : await _pointer.AimAsync(element, action.X, action.Y, cancellation);

        switch (action)
        {
            case { Do: ActionKind.Goto, Url: { } url }:
                await Navigator.GotoAsync(url);
                break;
            case { Do: ActionKind.Back }:
                await Navigator.BackAsync();
                break;
            case { Do: ActionKind.Click or ActionKind.DoubleClick or ActionKind.RightClick }:
                var button = action.Do == ActionKind.RightClick ? MouseButton.Right : MouseButton.Left;
                await _pointer.ClickAsync(await AimAsync(), button, count: action.Do == ActionKind.DoubleClick ? 2 : 1);
                break;
            case { Do: ActionKind.Hover }:
                await _pointer.MoveAsync(await AimAsync());
                break;
            case { Do: ActionKind.Drag } when element is not null:
                return await DragAsync(action, element, cancellation);
            case { Do: ActionKind.Fill } when element is not null:
                await _forms.FillAsync(element, ValueOf(action), cancellation);
                break;
            case { Do: ActionKind.Upload, Uploads: { } uploads } when element is not null:
                await _uploader.UploadAsync(element, uploads, cancellation);
                break;
            case { Do: ActionKind.Select } when element is not null:
                var label = await _forms.SelectAsync(element, ValueOf(action), cancellation);
                return action.ValueEnv is null ? action with { Value = label } : action;
            case { Do: ActionKind.Check or ActionKind.Uncheck } when element is not null:
                await _forms.SetCheckedAsync(element, action.Do == ActionKind.Check, cancellation);
                break;
            case { Do: ActionKind.Press or ActionKind.KeyDown or ActionKind.KeyUp, Key: { } key }:
                await (element?.Frame.CallAsync("focus", element.Index) ?? Task.CompletedTask);
                await PressAsync(action.Do, key);
                break;
            case { Do: ActionKind.Scroll }:
                var pane = element is null ? await ScrollPane.FindAsync(_session, action.Pane) : null;
                await (element?.Frame ?? _session.Page.MainFrame).CallAsync(
                    "scroll",
                    new
                    {
                        Index = element?.Index ?? pane,
                        action.X,
                        action.Y,
                        action.By,
                    }
                );
                break;
            case { Do: ActionKind.ClickAway }:
                await _dismisser.ClickAwayAsync();
                break;
            case { Do: ActionKind.Dismiss }:
                await _dismisser.DismissAsync(cancellation);
                break;
            case { Do: ActionKind.Viewport, Width: { } width, Height: { } height }:
                await _session.Tab.ResizeAsync(new Viewport(width, height));
                break;
            case { Do: ActionKind.Wait }:
                for (var left = element is null ? (int)((action.Seconds ?? 0) * 1000) : 0; left > 0; left -= 250)
                    await _settler.PaceAsync(Math.Min(left, 250), cancellation);
                break;
            default:
                throw new StepFailedException($"\"{Json.NameOf(action.Do)}\" needs {ActionReader.Lacking(action)}.");
        }

        return action;
    }

    private async Task PressAsync(ActionKind kind, string key)
    {
        var keyboard = _session.Page.Keyboard;
        if (kind == ActionKind.Press)
        {
            await keyboard.PressAsync(key);
            return;
        }

        foreach (var single in KeyNames.Split(key))
            await (kind == ActionKind.KeyDown ? keyboard.DownAsync(single) : keyboard.UpAsync(single));
    }

    private async Task<StepAction> DragAsync(StepAction action, FoundElement source, CancellationToken cancellation)
    {
        FoundElement? end = null;
        async Task<PointerPosition> FindEndAsync()
        {
            end = action.To is { } to ? await FindAsync(action, to, TargetPurpose.See, cancellation) : null;
            return end is null
                ? new PointerPosition(action.X ?? 0, action.Y ?? 0)
                : await _pointer.AimAsync(end, action.X, action.Y, cancellation);
        }

        await _pointer.DragAsync(await _pointer.AimAsync(source, null, null, cancellation), FindEndAsync, cancellation);
        return action with { To = Described(action.To, end) };
    }
}
