using CloneBench.Browsing;
using CloneBench.Capture;
using CloneBench.Recordings;

namespace CloneBench.Replay;

/// <summary>Fills, selects and ticks, on native controls and on those a clone has built itself.</summary>
internal sealed class FormControls(BrowserSession session, Settler settler, TargetFinder finder, Pointer pointer)
{
    /// <summary>Some editors learn of a new selection only on a timer.</summary>
    private const int EditorReactionMs = 250;

    /// <summary>What controls.js made of the request to fill an element.</summary>
    private enum FillStart
    {
        Field,
        RichEditor,
        CodeEditor,
        Done,
        ReadOnly,
        Refused,
        Gone,
    }

    public async Task FillAsync(FoundElement field, string value, CancellationToken cancellation)
    {
        switch (await field.Frame.CallAsync<FillStart?>("beginFill", new { field.Index, value }))
        {
            case FillStart.Gone or null:
                throw new TargetGoneException(field.Target);
            case FillStart.ReadOnly:
                throw new StepFailedException($"{field.Target} is read-only.");
            case FillStart.Refused:
                throw new StepFailedException($"{field.Target} does not take that value.");
            case FillStart.CodeEditor:
                await FillEditorAsync(field, value, paste: true, cancellation);
                break;
            case FillStart.RichEditor when !session.Options.Environment.IsFirstCaptureVersion:
                // One line that ends in a word is safe to type, and a chat box may need the key press to offer its button.
                var isPlainLine =
                    value is [.., var last] && char.IsLetterOrDigit(last) && !value.Contains('\n', StringComparison.Ordinal);
                await FillEditorAsync(field, value, paste: !isPlainLine, cancellation);
                break;
            case FillStart.Field or FillStart.RichEditor:
                await TypeAsync(value);
                break;
        }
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

    private async Task FillEditorAsync(FoundElement editor, string value, bool paste, CancellationToken cancellation)
    {
        // An editor keeps a selection of its own, and may have only the lines in view in the document.
        await settler.CatchUpAsync(cancellation);
        await session.Page.Keyboard.PressAsync("ControlOrMeta+a");
        await settler.AdvanceAsync(EditorReactionMs, cancellation);
        if (!paste || value.Length == 0 || !await editor.Frame.CallAsync<bool>("paste", new { editor.Index, value }))
            await TypeAsync(value);
    }

    /// <summary>Types over the selection.</summary>
    private async Task TypeAsync(string value)
    {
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

    private async Task ClickAsync(FoundElement element, CancellationToken cancellation) =>
        await pointer.ClickAsync(await pointer.AimAsync(element, null, null, cancellation));

    private sealed record Choice(string? Chosen, IReadOnlyList<string>? Options);
}
