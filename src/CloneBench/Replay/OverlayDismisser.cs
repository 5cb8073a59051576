using CloneBench.Browsing;
using CloneBench.Capture;
using CloneBench.Recordings;

namespace CloneBench.Replay;

/// <summary>Closes whatever is open, as a person would who had not been told how.</summary>
internal sealed class OverlayDismisser(BrowserSession session, Settler settler, TargetFinder finder, Pointer pointer)
{
    private static readonly Target CloseButton = new() { Role = "button", Keywords = "close" };

    public async Task ClickAwayAsync() =>
        await pointer.ClickAsync(await EmptySpotAsync() ?? throw new StepFailedException("The page has no empty spot to click."));

    public async Task DismissAsync(CancellationToken cancellation)
    {
        // What shows only under the pointer goes first, so that it is not taken for the thing that closed.
        var spot = await EmptySpotAsync();
        await (spot is null ? Task.CompletedTask : pointer.MoveAsync(spot.Value));
        await settler.AfterActionAsync(cancellation);
        await session.Page.MainFrame.CallAsync("rememberShown");

        // Escape comes second because a key press brings out focus rings, which a recording made with the mouse does not show.
        (string Way, Func<Task> Try)[] ways =
        [
            ("clicking away", () => spot is null ? Task.CompletedTask : pointer.ClickAsync(spot.Value)),
            ("pressing Escape", () => session.Page.Keyboard.PressAsync("Escape")),
            ("its close button", () => ClickCloseButtonAsync(cancellation)),
        ];
        foreach (var (way, attempt) in ways)
        {
            await attempt();
            await settler.AfterActionAsync(cancellation);
            if (await session.Page.MainFrame.CallAsync<bool>("hasAnythingGone"))
            {
                session.Log.Note($"dismiss: closed by {way}.");
                return;
            }
        }

        session.Log.Note("dismiss: nothing closed on clicking away, on Escape or by a close button.");
    }

    private Task<PointerPosition?> EmptySpotAsync() => session.Page.MainFrame.CallAsync<PointerPosition?>("emptySpot");

    private async Task ClickCloseButtonAsync(CancellationToken cancellation)
    {
        if (await finder.LookAsync(CloseButton, TargetPurpose.Point) is { Cover: null, Sure: true } button)
            await pointer.ClickAsync(await pointer.AimAsync(button, null, null, cancellation));
    }
}
