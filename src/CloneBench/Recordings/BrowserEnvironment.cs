using System.Text.Json.Serialization;
using CloneBench.Imaging;

namespace CloneBench.Recordings;

internal enum ColorScheme
{
    Light,
    Dark,
}

internal readonly record struct Viewport(int Width, int Height)
{
    public const int MaxSide = 16384;

    /// <exception cref="CloneBenchException">Its screenshot would be too large.</exception>
    public void RequireWithinLimits(double scale) =>
        Picture.RequireWithinLimits(
            (long)Math.Ceiling(Width * scale),
            (long)Math.Ceiling(Height * scale),
            FormattableString.Invariant($"A viewport of {Width}×{Height} at scale {scale}")
        );
}

/// <summary>Everything about the browser that shows in pixels. Replay restores it as it was when recording.</summary>
internal sealed record BrowserEnvironment
{
    /// <summary>What a recording without a <c>capture_version</c> has.</summary>
    public const int FirstCaptureVersion = 1;

    public const int CurrentCaptureVersion = 2;

    /// <summary>
    /// How the references were taken. It rises whenever the same page would give other pixels, and replay follows the
    /// recording's, so that an older recording keeps matching its site.
    /// </summary>
    public int CaptureVersion { get; init; } = CurrentCaptureVersion;

    [JsonIgnore]
    public bool IsFirstCaptureVersion => CaptureVersion == FirstCaptureVersion;

    public Viewport Viewport { get; init; } = new(1280, 720);

    public double DeviceScale { get; init; } = 1;

    public bool Mobile { get; init; }

    public string Locale { get; init; } = "en-US";

    public string TimeZone { get; init; } = "UTC";

    public ColorScheme ColorScheme { get; init; }

    /// <summary>What the page's clock shows when the first page opens. The recorder fills it in.</summary>
    public DateTimeOffset? Clock { get; init; }

    /// <summary>Whether scrollbars show and take up 15 px.</summary>
    public bool Scrollbars { get; init; }

    /// <summary>True if text was drawn with the machine's own fonts, not the pinned ones. Otherwise absent.</summary>
    public bool? SystemFonts { get; init; }

    public string? BrowserVersion { get; init; }

    /// <summary>A fingerprint of the machine's default fonts.</summary>
    public string? Fonts { get; init; }
}
