using System.Text.Json;
using System.Text.Json.Serialization;
using CloneBench.Common;
using CloneBench.Recordings;
using CloneBench.Replay;
using Microsoft.Playwright;

namespace CloneBench.Authoring.Recorder;

internal enum InputReportKind
{
    Note,

    /// <summary>What a password field holds, which may be half typed.</summary>
    Password,

    /// <summary>The same, where it can be read on the screen.</summary>
    PasswordShown,

    Actions,
    Assert,
    AssertFullPage,
    Finish,

    /// <summary>The page itself has begun a navigation, or is closing its tab.</summary>
    Leaving,

    /// <summary>A document has opened. Its actions count only if the page did not bring that about.</summary>
    Arrived,

    TabClosed,
}

/// <summary>What a page tells the recorder, unasked. Positions are in the frame's own viewport.</summary>
internal sealed record InputReport(InputReportKind Kind)
{
    public string? Text { get; init; }

    public IReadOnlyList<StepAction> Actions { get; init; } = [];

    /// <summary>The files of its upload action, which cannot name any on this machine.</summary>
    public IReadOnlyList<UploadFile>? Uploads { get; init; }

    /// <summary>The field or pane acted on. Of several reports in a row about one, only the last counts.</summary>
    public string? Subject { get; init; }

    public PointerPosition? Pointer { get; init; }

    [JsonIgnore]
    public IFrame? Frame { get; init; }

    [JsonIgnore]
    public DateTimeOffset Time { get; } = DateTimeOffset.UtcNow;

    public static Task ListenAsync(IBrowserContext context, Action<InputReport> heard) =>
        context.ExposeBindingAsync<string>("__clonebenchReport", (source, json) =>
        {
            try
            {
                if (JsonSerializer.Deserialize<InputReport>(json ?? "null", Json.Compact) is { Actions: not null } report)
                    heard(report with { Frame = source.Frame });
            }
            catch (JsonException)
            {
                // The page's own scripts can call the binding too.
            }
        });
}
