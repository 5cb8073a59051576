using CloneBench.Agents.Host;
using CloneBench.Agents.Transcripts;
using CloneBench.Agents.TrialData;
using CloneBench.Common;

namespace CloneBench.Agents.Exporting;

/// <summary>An entry of cost-report.json. Without a known price it has neither <c>pricing</c> nor <c>cost</c>.</summary>
internal sealed record CostEntry(string Agent, string Model, Price? Pricing, Tokens Tokens, Cost? Cost);

/// <summary>What <c>clonebench transcripts</c> wrote for one workspace.</summary>
internal sealed record ExportedTranscripts(string Folder, IReadOnlyList<CostEntry> Costs);

/// <summary>
/// Writes the transcripts, token summaries, costs and trajectories of our trials and of Cloning Bench's workspaces.
/// </summary>
internal static class TranscriptExport
{
    /// <param name="path">A workspace, a trial, or a folder of trials.</param>
    /// <param name="output">Where to write, in place of <c>transcripts</c> in each.</param>
    /// <param name="prices">The prices.</param>
    public static IReadOnlyList<ExportedTranscripts> Write(string path, string? output, PriceList prices)
    {
        if (!Directory.Exists(path))
            throw new CloneBenchException($"{path} is not a folder.");
        var given = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        // The workspace of a trial stands for the trial.
        var inTrial =
            Path.GetDirectoryName(given) is { } parent
            && new TrialFolder(parent) is var own
            && own.Workspace == given
            && File.Exists(own.Result);
        var trials = TrialFolder
            .FindAll(inTrial ? Path.GetDirectoryName(given)! : given)
            .Where(trial => Directory.Exists(trial.Home))
            .ToList();

        IEnumerable<ExportedTranscripts?> written =
            trials.Count == 0
                ? [Write(new UntrustedFolder(given), null, output ?? Path.Combine(given, "transcripts"), prices)]
                : trials.Select(trial =>
                    Write(
                        new UntrustedFolder(trial.Home),
                        TrialResult.Load(trial.Result),
                        output is null ? trial["transcripts"]
                            : trials.Count == 1 ? output
                            : Path.Combine(output, Path.GetRelativePath(given, trial.Root)),
                        prices
                    )
                );
        return written.OfType<ExportedTranscripts>().ToList() is [_, ..] found
            ? found
            : throw new CloneBenchException(
                $"No transcripts in {path}. Give a trial of an agent that used a model, or a workspace with one of: "
                    + $"{string.Join(", ", Enum.GetValues<TranscriptFormat>().Select(TranscriptSet.FolderOf))}."
            );
    }

    private static ExportedTranscripts? Write(UntrustedFolder home, TrialResult? trial, string folder, PriceList prices)
    {
        var sets = Enum.GetValues<TranscriptFormat>()
            .Select(format => new TranscriptSet(home, format))
            .Where(set => set.CatchUp())
            .ToList();
        if (sets.Count == 0)
            return null;

        // In Cloning Bench's workspaces the agent could write here too, so no link on the way is followed.
        var inHome = folder == Path.Combine(home.Root, "transcripts");
        var output = new UntrustedFolder(inHome ? home.MakeFolder("transcripts") : folder);
        List<CostEntry> costs = [];
        foreach (var set in sets)
        {
            var agent =
                sets.Count == 1 && trial is not null ? trial.Agent
                : set.Format == TranscriptFormat.Pi ? "glm"
                : Json.NameOf(set.Format);
            HashSet<string> taken = [];
            foreach (var (path, transcript) in set.Transcripts)
            {
                var file = taken.Add(Path.GetFileName(path)) ? Path.GetFileName(path) : $"{taken.Count}-{path.Replace('/', '-')}";
                Copy(home, path, Path.Combine(output.MakeFolder($"{agent}/sessions"), file));
                var session = Path.GetFileNameWithoutExtension(file);
                if (transcript.Steps.Count > 0)
                    output.Write(
                        $"{agent}/trajectories/{session}.json",
                        Json.Format(Atif.From(transcript, agent, session, prices)) + "\n"
                    );
            }

            var usage = Usage.Of(set.Transcripts.Select(file => file.Transcript), trial?.Model);
            output.Write(
                $"{agent}/token-summary.json",
                Json.Format(TokenSummary.Of(agent, set.Format, set.Transcripts.Count(), usage)) + "\n"
            );
            costs.AddRange(
                from model in usage.ByModel
                let price = prices.Find(model.Model)
                select new CostEntry(
                    agent,
                    model.Model.Length > 0 ? model.Model : "unknown",
                    price,
                    model.Tokens,
                    price?.Of(model.Tokens)
                )
            );
        }

        output.Write("cost-report.json", Json.Format(costs) + "\n");
        return new ExportedTranscripts(folder, costs);
    }

    private static void Copy(UntrustedFolder home, string path, string copy) => Disk.Change(copy, () =>
        {
            using var source = home.Open(path);
            File.Delete(copy);
            using var target = File.Open(copy, FileMode.CreateNew);
            source?.CopyTo(target);
        });
}
