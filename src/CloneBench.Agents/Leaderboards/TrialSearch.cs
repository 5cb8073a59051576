using CloneBench.Agents.TrialData;

namespace CloneBench.Agents.Leaderboards;

/// <param name="Folder">Where it lies on this machine.</param>
/// <param name="Path">Its place under the folder that was searched, which is what a reader is shown.</param>
/// <param name="Result">Checked to be whole.</param>
internal sealed record FoundTrial(TrialFolder Folder, string Path, TrialResult Result)
{
    /// <summary>Its timeline as far as the scored snapshot, without the later ones that do not build.</summary>
    public IReadOnlyList<TimelinePoint> ScoredTimeline =>
        Result.Fallback is null
            ? Result.Timeline
            : [.. Result.Timeline.Reverse().SkipWhile(point => point.Problem is not null).Reverse()];
}

internal sealed record UnreadableResult(string Path, string Error);

/// <summary>The trials under some folders, each once, and the results there that could not be read.</summary>
internal sealed record TrialSearch(IReadOnlyList<FoundTrial> Trials, IReadOnlyList<UnreadableResult> Unreadable)
{
    /// <summary>Enough for a folder of downloaded artifacts, each with a run inside.</summary>
    private const int MaxDepth = 6;

    /// <summary>Each path is a result.json, a trial, or any folder above. One that does not exist holds nothing.</summary>
    public static TrialSearch Of(IEnumerable<string> paths)
    {
        List<FoundTrial> trials = [];
        List<UnreadableResult> unreadable = [];
        foreach (
            var (root, folder) in paths
                .Select(RootOf)
                .SelectMany(root => Find(root, MaxDepth).Select(folder => (root, folder)))
                .DistinctBy(found => found.folder)
        )
        {
            var shown = Path.GetRelativePath(Path.GetDirectoryName(root) ?? root, folder.Root).Replace('\\', '/');
            try
            {
                var result = TrialResult.Load(folder.Result);
                if (Fault(result) is { } fault)
                    throw new CloneBenchException($"{folder.Result} is not a trial's result: {fault}.");
                trials.Add(new FoundTrial(folder, shown, result));
            }
            catch (CloneBenchException error)
            {
                unreadable.Add(new UnreadableResult(shown, error.Message.Replace(folder.Root, shown, StringComparison.Ordinal)));
            }
        }

        return new TrialSearch(
            [
                .. trials
                    .GroupBy(trial => (trial.Result.Agent, trial.Result.Trial, trial.Result.Model, trial.Result.StartedAt))
                    .Select(Furthest),
            ],
            unreadable
        );
    }

    // Copies may have been taken at different times, before a rescoring, or without their screenshots.
    private static FoundTrial Furthest(IEnumerable<FoundTrial> copies) =>
        copies
            .OrderByDescending(copy =>
                (
                    copy.Result.Status == TrialStatus.Completed,
                    copy.Result.ElapsedSeconds,
                    copy.Result.ScoringVersion,
                    copy.Result.HiddenScore is not null,
                    copy.Result.Timeline.Count,
                    Directory.Exists(copy.Folder.Checks)
                )
            )
            .ThenBy(copy => copy.Path, StringComparer.Ordinal)
            .First();

    private static string RootOf(string path)
    {
        var full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        return Path.GetFileName(full) == TrialResult.FileName && File.Exists(full) ? Path.GetDirectoryName(full)! : full;
    }

    // It never enters a trial, even one that has lost its result, so a result.json that an agent wrote is never found.
    private static IEnumerable<TrialFolder> Find(string path, int depth)
    {
        var folder = new TrialFolder(path);
        if (File.Exists(folder.Result) || File.Exists(folder.Progress) || Directory.Exists(folder.Snapshots))
            return [folder];
        if (depth == 0 || !Directory.Exists(path) || File.Exists(folder["lock"]))
            return [];
        return Directory
            .EnumerateDirectories(path, "*", new EnumerationOptions())
            .Where(inner => Path.GetFileName(inner) != "node_modules")
            .Order(StringComparer.Ordinal)
            .SelectMany(inner => Find(inner, depth - 1));
    }

    private static string? Fault(TrialResult result) =>
        true switch
        {
            _ when result.Integrity is { Evidence: null } => "\"integrity\" has no \"evidence\"",
            _ when result
                    .Timeline.Concat<object?>(result.Assertions)
                    .Concat(result.Conditions.RecordingNames)
                    .Concat(result.Integrity?.Evidence ?? [])
                    .Concat(result.Warnings ?? [])
                    .Concat(result.HiddenScores ?? [])
                    .Contains(null) => "a list holds null",
            _ when result.Integrity?.Evidence.Any(sign => sign is { Message: null } or { Kind: null } or { Recording: null })
                    == true => "evidence lacks its \"recording\", \"kind\" or \"message\"",
            _ when result.BudgetSeconds is not (> 0 and < 1e9) => "\"budget_seconds\" must be over 0",
            _ when result is { Status: TrialStatus.Completed, Timeline: [] } => "it is completed, and its \"timeline\" is empty",
            _ when result
                    .Timeline.SelectMany(point => point.AssertionScores.Concat([point.Score, point.Fidelity]))
                    .Append(result.HiddenScore ?? 0)
                    .Any(score => score is not (>= 0 and <= 1)) => "a score is outside 0 to 1",
            _ when result.Timeline.Any(point => Math.Abs(point.SsimScore) > 1.001 || Math.Abs(point.PeakAssertionSsim) > 1.001) =>
                "an SSIM is outside -1 to 1",
            _ when result
                    .Timeline.Select(point => point.ElapsedSeconds)
                    .Append(result.ElapsedSeconds)
                    .Append(result.OutageSeconds)
                    .Append(result.Fallback?.ElapsedSeconds ?? 0)
                    .Any(time => time is not (>= 0 and < 1e9)) => "an \"elapsed_seconds\" is out of range",
            _ when result is { Fallback: not null, Status: not TrialStatus.SetupError, ScoredSnapshot: null } =>
                "it has a \"fallback\", and no snapshot that builds",
            _ when result.CostUsd is not (null or (>= 0 and < 1e9)) => "\"cost_usd\" is out of range",
            _ => null,
        };
}
