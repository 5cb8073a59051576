using CloneBench.Agents.Host;
using CloneBench.Agents.Sandboxes;
using CloneBench.Agents.TrialData;
using CloneBench.Common;
using CloneBench.Running;

namespace CloneBench.Agents.Clusters;

/// <summary>Writes what Kubernetes needs to run a benchmark. It talks to no cluster.</summary>
internal static class KubernetesBench
{
    /// <summary>What a Job without a sandbox exposes.</summary>
    public const string NoSandboxWarning = """
        Warning: the pod is the only sandbox, and the agent runs as the same user as its verifier. So it can
          - read the real keys of all of the Job's agents,
          - change its own scores, costs and recordings,
          - reach all that a pod can: the internet, the original site, the cluster's services and the cloud's metadata service.
        For agents that you do not trust, pass --sandbox bwrap. docs/ci.md says what that needs.
        """;

    /// <summary>Returns the commands that run the benchmark and fetch its results.</summary>
    /// <param name="options">The benchmark.</param>
    /// <param name="shard">Which of its trials.</param>
    /// <param name="atOnce">How many pods may run together. Null is all.</param>
    /// <param name="cancellation">Stops the reading of the inputs.</param>
    public static async Task<string> WriteAsync(BenchOptions options, Shard shard, int? atOnce, CancellationToken cancellation)
    {
        if (options.Sandbox == SandboxKind.Docker)
            throw new CloneBenchException("A pod has no Docker. With --on kubernetes, leave --sandbox out or use bwrap.");
        var trials = shard.Of(Trial.Plan(options));
        if (trials.Count == 0)
            throw new CloneBenchException($"--shard {shard} holds no trial, so there is no Job to write.");

        var inputs = await BenchInputs.LoadAsync(options, cancellation);
        var (output, folder) = (Path.GetFullPath(options.Output), Path.GetFullPath(Path.Combine(options.Output, "kubernetes")));
        var inPod = Gather(options, inputs, Path.Combine(folder, "inputs"));
        var name = ClusterTask.JobName([
            output,
            shard.ToString(),
            inputs.Recordings.Fingerprint,
            inputs.Starter.Tree.Fingerprint,
            .. ClusterTask.Arguments(inPod),
        ]);
        var variables = trials.SelectMany(trial => trial.Agent.VariablesRead).Distinct().ToList();
        var manifests = new KubernetesManifests(
            name,
            inPod,
            shard,
            trials.Count,
            Math.Min(atOnce ?? trials.Count, trials.Count),
            variables
        );
        Disk.WriteText(Path.Combine(folder, "volume.json"), manifests.Claim());
        Disk.WriteText(Path.Combine(folder, "network-policy.json"), manifests.NetworkPolicy());
        Disk.WriteText(Path.Combine(folder, "files-pod.json"), manifests.FilesPod());
        Disk.WriteText(Path.Combine(folder, "job.json"), manifests.Job());
        return Steps(manifests, folder, output, HiddenTourStep(inputs, options));
    }

    // Beside the old copy first, because that may be what the user named as an input.
    private static BenchOptions Gather(BenchOptions options, BenchInputs inputs, string folder)
    {
        static void Remove(string old) => Disk.Change(old, () => Directory.CreateDirectory(old).Delete(recursive: true));

        var draft = $"{folder}.tmp";
        Remove(draft);
        var inPod = new KubernetesInputs(inputs, draft).Gather(options);
        Remove(folder);
        Disk.Change(folder, () => Directory.Move(draft, folder));
        return inPod;
    }

    private static string HiddenTourStep(BenchInputs inputs, BenchOptions options) =>
        inputs.HiddenTours.IsEmpty
            ? ""
            : "# The hidden tours never left this machine, so they are played here.\n"
                + $"clonebench rescore {Posix.Quote(Path.GetFullPath(options.Output))} "
                + $"--recordings {Posix.Quote(Path.GetFullPath(options.Recordings))}\n";

    private static string Steps(KubernetesManifests manifests, string folder, string output, string hiddenTourStep)
    {
        string Own(string file) => Posix.Quote(Path.Combine(folder, file));

        var (pod, volume) = (manifests.FilesPodName, KubernetesManifests.WholeVolume);
        // A folder of the Job's own, so that they never replace the trials of another run.
        var fetched = Posix.Quote(Path.Combine(output, manifests.Name));
        var names = string.Join(", ", manifests.Variables);
        var keys =
            names.Length == 0
                ? ""
                : $"""
                    # Once. keys.env has a NAME=value line for each of these that you use: {names}
                    kubectl create secret generic {KubernetesManifests.Secret} --from-env-file keys.env

                    """;
        return $"""
            {keys}# Start.
            kubectl apply -f {Own("volume.json")} -f {Own("network-policy.json")} -f {Own("files-pod.json")}
            kubectl wait --for condition=Ready --timeout 10m pod/{pod}
            tar -c -f - -C {Posix.Quote(folder)} inputs | kubectl exec -i {pod} -- tar -x -f - -C {volume}
            kubectl apply -f {Own("job.json")}
            # When `kubectl get job {manifests.Name}` shows that it has ended, fetch the results and rank them.
            mkdir -p {fetched}
            kubectl exec {pod} -- tar -c -f - -C {volume}/results --exclude node_modules . |
              tar -x -f - -C {fetched} --strip-components 2
            {hiddenTourStep}clonebench leaderboard {Posix.Quote(output)} -o {Posix.Quote(output)}
            # Once they are safe, remove the Job, the pod and the volume with: kubectl delete -f {Posix.Quote(folder)}
            """;
    }
}
