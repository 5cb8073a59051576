using CloneBench.Browsing;
using CloneBench.Browsing.Fonts;
using CloneBench.Capture;
using CloneBench.Recordings;

namespace CloneBench.Running;

/// <summary>Says where this machine's browser or fonts are not those that a recording was made with.</summary>
internal static class MachineWarnings
{
    /// <summary>Call before the first page is opened.</summary>
    public static async Task<List<string>> ForAsync(Recording recording, BrowserSession session)
    {
        var recorded = session.Options.Environment;
        var wayOut = $"Use the same, or record the original again with: clonebench record URL -o {recording.Folder} --update";
        List<string> warnings = [];

        var version = session.Context.Browser?.Version;
        if (recorded.BrowserVersion is { } then && then.Split('.')[0] != version?.Split('.')[0])
            warnings.Add(
                $"The recording was made in Chromium {then} and this browser is {version}, so pixels may differ. {wayOut}"
            );

        if (!LaunchKind.For(recorded).SystemFonts && PinnedFonts.MissingPackagesAdvice is { } advice)
            warnings.Add(advice);
        else if (recorded.Fonts is { } fonts && fonts != await FontFingerprint.TakeAsync(session.Tab))
            warnings.Add($"This machine's default fonts are not the recording's, so text may differ. {wayOut}");
        return warnings;
    }
}
