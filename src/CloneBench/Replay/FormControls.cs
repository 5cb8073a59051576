using CloneBench.Browsing;
using CloneBench.Capture;
using CloneBench.Recordings;

namespace CloneBench.Replay;

/// <summary>Fills, selects and ticks, on native controls and on those a clone has built itself.</summary>
internal sealed class FormControls(BrowserSession session, Settler settler, TargetFinder finder, Pointer pointer)
{
    public async Task FillAsync(FoundElement field, string value)
    {
        var state = await field.Frame.CallAsync<string>("beginFill", new { field.Index, value });
        if (state is "read_only" or "refused")
            throw new StepFailedException(
                $"{field.Target} {(state == "refused" ? "does not take that value" : "is read-only")}."
            );
        if (state == "done")
            return;

        var keyboard = session.Page.Keyboard;
        if (value.Length == 0)
        {
            await keyboard.PressAsync("Delete");
            return;
        }

        // The last character is a real key press, for pages that listen to keys. Typing them all would be slow.
        var inserted = value[^1] is >= ' ' and <= '~' ? value.Length - 1 : value.Length;
        if (inserted > 0)
            await keyboard.InsertTextAsync(value[..inserted]);
        if (inserted < value.Length)
            await keyboard.TypeAsync(value[inserted..]);
    }

    /// <summary>Returns the option's label, which a clone is likelier to share than its value.</summary>
    public async Task<string> SelectAsync(FoundElement list, string value, CancellationToken cancellation)
    {
        if (await list.Frame.CallAsync<Choice>("chooseOption", new { list.Index, value }) is { } choice)
        {
            return choice.Chosen
                ?? throw new StepFailedException(
                    $"{list.Target} has no option \"{value}\". It has: "
                        + $"{string.Join(", ", choice.Options?.Select(label => $"\"{label}\"") ?? [])}."
                );
        }

        await ClickAsync(list, cancellation);
        await settler.AfterActionAsync(cancellation);
        await ClickAsync(
            await finder.FindAsync(new Target { Role = "option", Name = value }, TargetPurpose.Point, cancellation),
            cancellation
        );
        return value;
    }

    public async Task SetCheckedAsync(FoundElement box, bool wanted, CancellationToken cancellation)
    {
        if (await box.Frame.CallAsync<bool?>("isChecked", box.Index) != wanted)
            await ClickAsync(box, cancellation);
    }

    private async Task ClickAsync(FoundElement element, CancellationToken cancellation) =>
        await pointer.ClickAsync(await pointer.AimAsync(element, null, null, cancellation));

    private sealed record Choice(string? Chosen, IReadOnlyList<string>? Options);
}
