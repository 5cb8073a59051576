using CloneBench.Agents.Host;
using CloneBench.Agents.Transcripts;
using CloneBench.Agents.TrialData;
using CloneBench.Common;

namespace CloneBench.Agents.Exporting;

/// <summary>What <c>clonebench transcripts</c> wrote for one workspace.</summary>
internal sealed record ExportedTranscripts(string Folder, IReadOnlyList<CostEntry> Costs);

/// <summary>
/// Writes the transcripts, token summaries, costs and trajectories of our trials and of Cloning Bench's workspaces.
/// </summary>
internal static class TranscriptExport
{
    private const string DefaultFolder = "transcripts";

    /// <param name="path">A workspace, a trial, or a folder of trials.</param>
    /// <param name="output">Where to write, in place of <c>transcripts</c> in each.</param>
    /// <param name="prices">The prices.</param>
    public static IReadOnlyList<ExportedTranscripts> Write(string path, string? output, PriceList prices)
    {
        if (!Directory.Exists(path))
            throw new CloneBenchException($"{path} is not a folder.");
        var sources = FindSources(Path.TrimEndingDirectorySeparator(Path.GetFullPath(path)), output);
        var written = sources.Select(source => Write(source, prices)).OfType<ExportedTranscripts>().ToList();
        if (written.Count > 0)
            return written;
        var homes = string.Join(", ", Enum.GetValues<TranscriptFormat>().Select(TranscriptSet.FolderOf));
        throw new CloneBenchException(
            $"No transcripts in {path}. Give a trial of an agent that used a model, or a workspace with one of: {homes}."
        );
    }

    private static IEnumerable<Source> FindSources(string given, string? output)
    {
        // The workspace of a trial stands for the trial.
        var parent = new TrialFolder(Path.GetDirectoryName(given) ?? given);
        var isWorkspaceOfTrial = parent.Workspace == given && File.Exists(parent.Result);
        var trials = TrialFolder
            .FindAll(isWorkspaceOfTrial ? parent.Root : given)
            .Where(trial => Directory.Exists(trial.Home))
            .ToList();
        if (trials.Count == 0)
            yield return new Source(new(given), new(given), Trial: null, output ?? Path.Combine(given, DefaultFolder));

        foreach (var trial in trials)
        {
            var subfolder = trials.Count == 1 ? "" : Path.GetRelativePath(given, trial.Root);
            var folder = output is null ? trial[DefaultFolder] : Path.Combine(output, subfolder);
            yield return new Source(new(trial.Home), new(trial.Workspace), TrialResult.Load(trial.Result), folder);
        }
    }

    private static ExportedTranscripts? Write(Source source, PriceList prices)
    {
        var sets = Enum.GetValues<TranscriptFormat>()
            .Select(format => new TranscriptSet(source.Home, format))
            .Where(set => set.CatchUp())
            .ToList();
        if (sets.Count == 0)
            return null;

        // In Cloning Bench's workspaces the agent could write here too, so no link on the way is followed.
        var isInHome = source.Output == Path.Combine(source.Home.Root, DefaultFolder);
        var output = new UntrustedFolder(isInHome ? source.Home.MakeFolder(DefaultFolder) : source.Output);
        List<CostEntry> costs = [];
        foreach (var set in sets)
        {
            var agent = sets.Count == 1 && source.Trial is { } trial ? trial.Agent : CloningBenchNameOf(set.Format);
            WriteSessions(source.Home, set, agent, output, prices);
            var usage = Usage.Of(set.Transcripts.Select(file => file.Transcript), source.Trial?.Model);
            var summary = TokenSummary.Of(agent, set.Format, set.Transcripts.Count(), usage, prices);
            output.Write($"{agent}/token-summary.json", Json.Format(summary) + "\n");
            costs.AddRange(usage.ByModel.Select(model => CostEntry.Of(agent, model.Model, model.Usage, prices)));
        }

        output.Write("cost-report.json", Json.Format(costs.Select(entry => entry.ToJson())) + "\n");
        new WorkspaceArtifacts(output).CopyReports(source.Workspace);
        return new ExportedTranscripts(source.Output, costs);
    }

    private static string CloningBenchNameOf(TranscriptFormat format) =>
        format == TranscriptFormat.Pi ? "glm" : Json.NameOf(format);

    private static void WriteSessions(
        UntrustedFolder home,
        TranscriptSet set,
        string agent,
        UntrustedFolder output,
        PriceList prices
    )
    {
        var artifacts = new WorkspaceArtifacts(output);
        artifacts.CopyLogs(home, set.Format, agent);
        HashSet<string> takenNames = [];
        foreach (var (path, transcript) in set.Transcripts)
        {
            var file = takenNames.Add(Path.GetFileName(path))
                ? Path.GetFileName(path)
                : $"{takenNames.Count}-{path.Replace('/', '-')}";
            artifacts.Copy(home, path, $"{agent}/sessions/{file}");
            var session = Path.GetFileNameWithoutExtension(file);
            if (transcript.Steps.Count > 0)
                output.Write(
                    $"{agent}/trajectories/{session}.json",
                    Json.Format(Atif.From(transcript, agent, session, prices)) + "\n"
                );
        }
    }

    /// <summary>One agent's files. In Cloning Bench the home is the workspace, and there is no trial.</summary>
    private sealed record Source(UntrustedFolder Home, UntrustedFolder Workspace, TrialResult? Trial, string Output);
}
