using CloneBench.Browsing;
using CloneBench.Capture;
using CloneBench.Recordings;
using Microsoft.AspNetCore.StaticFiles;
using Microsoft.Playwright;

namespace CloneBench.Replay;

/// <summary>Gives files to a page: to a file field, to the chooser that a button opens, or by dropping them.</summary>
internal sealed class FileUploader(BrowserSession session, Settler settler, Pointer pointer)
{
    private static readonly TimeSpan ChooserLimit = TimeSpan.FromSeconds(2);
    private static readonly FileExtensionContentTypeProvider ContentTypes = new();

    /// <exception cref="StepFailedException">The element does not take them.</exception>
    public async Task UploadAsync(FoundElement element, IReadOnlyList<UploadFile> uploads, CancellationToken cancellation)
    {
        var files = uploads.Select(SentFile.Of).ToList();
        if (await ChooseAsync(element, element.Index, files))
            return;
        if (await OpenChooserAsync(element, cancellation) is { } chooser)
        {
            var field = await element.Frame.CallAsync<int>("rememberElement", chooser.Element);
            await ChooseAsync(element, field, files);
        }
        else if (!await element.Frame.CallAsync<bool>("dropFiles", new { element.Index, files }))
        {
            throw new StepFailedException(
                $"{element.Target} is no file field, opens no file chooser and takes no dropped files."
            );
        }
    }

    /// <summary>False if the element with that index is no file field.</summary>
    private static async Task<bool> ChooseAsync(FoundElement element, int index, List<SentFile> files) =>
        await element.Frame.CallAsync<string>("chooseFiles", new { index, files }) switch
        {
            "takes_one" => throw new StepFailedException($"{element.Target} takes only one file."),
            var outcome => outcome == "done",
        };

    private async Task<IFileChooser?> OpenChooserAsync(FoundElement button, CancellationToken cancellation)
    {
        var opened = new TaskCompletionSource<IFileChooser>(TaskCreationOptions.RunContinuationsAsynchronously);
        void OnOpened(object? sender, IFileChooser chooser) => opened.TrySetResult(chooser);

        var page = session.Page;
        page.FileChooser += OnOpened;
        try
        {
            await pointer.ClickAsync(await pointer.AimAsync(button, null, null, cancellation));
            await settler.AfterActionAsync(cancellation);
            return await opened.Task.WaitAsync(ChooserLimit, cancellation);
        }
        catch (TimeoutException)
        {
            return null;
        }
        finally
        {
            page.FileChooser -= OnOpened;
        }
    }

    private sealed record SentFile(string Name, string Type, string Base64)
    {
        public static SentFile Of(UploadFile file) =>
            new(
                file.Name,
                ContentTypes.TryGetContentType(file.Name, out var type) ? type : "",
                Convert.ToBase64String(file.Bytes)
            );
    }
}
