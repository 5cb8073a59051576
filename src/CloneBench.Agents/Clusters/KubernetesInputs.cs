using CloneBench.Agents.Definitions;
using CloneBench.Agents.TrialData;
using CloneBench.Common;

namespace CloneBench.Agents.Clusters;

/// <summary>Gathers all that a benchmark reads into one folder, since a pod sees none of this machine's files.</summary>
/// <param name="inputs">What was read.</param>
/// <param name="folder">Where to gather it.</param>
internal sealed class KubernetesInputs(BenchInputs inputs, string folder)
{
    /// <summary>Returns the same benchmark, with its paths as a pod sees them.</summary>
    public BenchOptions Gather(BenchOptions options) =>
        options with
        {
            Output = KubernetesManifests.Results,
            Recordings = Put("recordings", PutRecordings),
            Agents = [.. options.Agents.Select(agent => PutAgent(AgentCatalog.Find(agent), options.Output))],
            // Results show the folder's name.
            Starter = options.Starter is { } starter
                ? Put($"starter/{new DirectoryInfo(starter).Name}", inputs.Starter.Tree.WriteTo)
                : null,
            From = options.From is { } from
                ? PutSnapshot(from[..from.LastIndexOf('@')], inputs.Starter.From!.Split('@')[^1])
                : null,
            Prices = options.Prices is { } prices ? PutFile(prices, "prices.json") : null,
        };

    /// <summary>The hidden tours stay on this machine, because an agent can read all that its pod can.</summary>
    private void PutRecordings(string copy)
    {
        inputs.Recordings.CopyTo(copy);
        inputs.HiddenTours.MarkAsLeftBehind(copy);
    }

    private string PutAgent(AgentDefinition agent, string output) =>
        agent.Folder switch
        {
            { } own when Disk.Contains(own, output) => throw new CloneBenchException(
                $"The results, {output}, would lie inside the agent's folder, which every pod gets. Give another folder with -o."
            ),
            { } own => Put($"agents/{agent.Name}/{Path.GetFileName(own)}", copy => Disk.CopyFolder(own, copy)),
            _ when File.Exists(agent.Source) => PutFile(agent.Source, $"agents/{agent.Name}/{Path.GetFileName(agent.Source)}"),
            _ => agent.Name,
        };

    private string PutSnapshot(string run, string commit)
    {
        var trial = TrialFolder
            .FindAll(run)
            .First(trial => TrialResult.Load(trial.Result).Timeline.Any(point => point.Commit == commit));
        // The dot keeps the copy off the new run's leaderboard.
        var path = Put(".from", root =>
        {
            var copy = new TrialFolder(root);
            Disk.CopyFolder(trial.Snapshots, copy.Snapshots);
            File.Copy(trial.Result, copy.Result);
        });
        return $"{path}@{commit}";
    }

    private string PutFile(string file, string relative) =>
        Put(relative, copy => Disk.WriteBytes(copy, Disk.ReadBytes(file, int.MaxValue)));

    private string Put(string relative, Action<string> write)
    {
        var copy = Path.Combine(folder, relative);
        Disk.Change(copy, () => write(copy));
        return $"{KubernetesManifests.Inputs}/{relative}";
    }
}
