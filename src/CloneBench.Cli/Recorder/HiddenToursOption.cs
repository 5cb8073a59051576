using System.CommandLine;
using CloneBench.Authoring.HiddenTours;
using CloneBench.Browsing;
using CloneBench.Recordings;

namespace CloneBench.Cli.Recorder;

/// <summary><c>record --hidden N</c>.</summary>
internal static class HiddenToursOption
{
    public static Option<int?> Count { get; } =
        new("--hidden")
        {
            Description =
                "Also derive N hidden tours and record them in DIR/hidden. Each plays more steps on the original. "
                + "Alone, it adds them to the recording in DIR.",
            HelpName = "N",
        };

    /// <summary>How many tours to record, or null without the option.</summary>
    public static int? Read(ParseResult parsed, bool visitsOnce, bool fromImage) =>
        parsed.GetValue(Count) switch
        {
            null => null,
            (< 1 or > HiddenTourRecorder.MaxTours) and var count => throw new CloneBenchException(
                $"--hidden must be from 1 to {HiddenTourRecorder.MaxTours}, but is {count}."
            ),
            _ when visitsOnce => throw new CloneBenchException(
                "--hidden cannot be combined with --once: each hidden tour plays more steps on the original."
            ),
            _ when fromImage => throw new CloneBenchException("--hidden needs a site to visit, and --from-image has none."),
            var count => count,
        };

    public static async Task RecordAsync(HiddenTourRecorder recorder, int count, CancellationToken cancellation)
    {
        Terminal.Progress(
            "Hidden tours reorder and repeat the steps on the original, so whatever they buy, send or delete happens again."
        );
        await using var browsers = new BrowserPool();
        var (tours, (kept, unfair)) = await recorder.RecordAsync(count, browsers, cancellation);
        Terminal.Result(
            $"Recorded {tours} hidden {(tours == 1 ? "tour" : "tours")} in {HiddenTourFolder.Of(recorder.Folder)}. "
                + $"Kept {kept} of {kept + unfair} "
                + $"assertions{(unfair > 0 ? ": the others showed what the visible tour does not" : "")}."
        );
        if (tours < count)
            Terminal.Progress($"Found only {tours} of {count} tours with a fair assertion. Pass --verbose to see why.");
    }

    /// <summary>Hidden tours that are older than the visible one may show another browser, other fonts or another site.</summary>
    public static void WarnOfOlderTours(string folder)
    {
        if (HiddenTourFolder.FindTours(folder).Count > 0)
            Terminal.Progress($"The tours in {HiddenTourFolder.Of(folder)} were not recorded again. Renew them with --hidden N.");
    }
}
