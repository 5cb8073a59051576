using CloneBench.Browsing.Fonts;
using CloneBench.Recordings;

namespace CloneBench.Browsing;

/// <summary>What can be chosen only when the browser starts. Sessions of the same kind share a browser.</summary>
internal readonly record struct LaunchKind(bool Scrollbars, bool Window = false, bool SystemFonts = false)
{
    /// <summary>
    /// The fingerprint of Liberation and DejaVu under Debian's rules, which is what the pinned fonts reproduce.
    /// </summary>
    private const string PlainDebianFonts = "718117356a8d";

    public static LaunchKind For(BrowserEnvironment environment, bool window = false)
    {
        // The first capture version used whatever fonts the machine had. If those were not ours, only the machine's can match.
        var madeWithOtherFonts = environment is { IsFirstCaptureVersion: true, Fonts: not (null or PlainDebianFonts) };
        var systemFonts = environment.SystemFonts == true || madeWithOtherFonts || PinnedFonts.UserOptedOut;
        return new LaunchKind(environment.Scrollbars, window, systemFonts);
    }
}
