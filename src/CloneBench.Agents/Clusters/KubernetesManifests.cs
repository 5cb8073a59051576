using System.Text.Json;
using CloneBench.Agents.Sandboxes;
using CloneBench.Agents.TrialData;
using CloneBench.Common;
using CloneBench.Running;

namespace CloneBench.Agents.Clusters;

/// <summary>A benchmark as Kubernetes objects. They are JSON, which kubectl reads and in which any text stays text.</summary>
/// <param name="Name">Of the Job and of its volume.</param>
/// <param name="Options">With paths as a pod sees them.</param>
/// <param name="Shard">Which of the plan's trials.</param>
/// <param name="Trials">How many that is.</param>
/// <param name="AtOnce">How many pods may run together.</param>
/// <param name="Variables">Those that a pod takes from <see cref="Secret"/>, if it has them.</param>
internal sealed record KubernetesManifests(
    string Name,
    BenchOptions Options,
    Shard Shard,
    int Trials,
    int AtOnce,
    IReadOnlyList<string> Variables
)
{
    public const string Secret = "clonebench-keys";
    public const string Inputs = "/mnt/inputs";
    public const string Results = "/mnt/results";

    /// <summary>Where <see cref="FilesPod"/> has the whole volume.</summary>
    public const string WholeVolume = "/mnt/volume";

    /// <summary>The image's user <c>node</c>.</summary>
    private const int User = 1000;

    /// <summary>For a pod's <c>/tmp</c> and logs, which are not on the volume.</summary>
    private const int NodeDiskGiB = 5;

    private static readonly JsonSerializerOptions AsWritten = new(Json.Indented) { PropertyNamingPolicy = null };

    public string FilesPodName => $"{Name}-files";

    private bool Nested => Options.Sandbox == SandboxKind.Bwrap;

    private object Volume => new { name = "files", persistentVolumeClaim = new { claimName = Name } };

    private static object PodSecurity =>
        new
        {
            runAsNonRoot = true,
            runAsUser = User,
            runAsGroup = User,
            fsGroup = User,
            fsGroupChangePolicy = "OnRootMismatch",
            seccompProfile = new { type = "RuntimeDefault" },
        };

    public string Claim() =>
        Document(
            "v1",
            "PersistentVolumeClaim",
            Name,
            new
            {
                accessModes = (string[])["ReadWriteMany"],
                resources = new { requests = new { storage = $"{ClusterTask.DiskGiB(Options) * Trials}Gi" } },
            }
        );

    /// <summary>An idle pod, because kubectl can copy to and from a volume only through one.</summary>
    public string FilesPod() =>
        Document(
            "v1",
            "Pod",
            FilesPodName,
            new
            {
                automountServiceAccountToken = false,
                terminationGracePeriodSeconds = 1,
                securityContext = PodSecurity,
                containers = (object[])
                    [
                        new
                        {
                            name = "files",
                            image = Docker.Image,
                            command = (string[])["sleep", "infinity"],
                            resources = Exactly(new { cpu = "250m", memory = "256Mi" }),
                            securityContext = ContainerSecurity(nested: false),
                            volumeMounts = (object[])[new { name = "files", mountPath = WholeVolume }],
                        },
                    ],
                volumes = (object[])[Volume],
            }
        );

    /// <summary>Lets no connection into the pods, so that an agent cannot copy the clone that its neighbour serves.</summary>
    public string NetworkPolicy() =>
        Document(
            "networking.k8s.io/v1",
            "NetworkPolicy",
            Name,
            new { podSelector = new { matchLabels = Labels }, policyTypes = (string[])["Ingress"] }
        );

    public string Job()
    {
        var limit = (long)Math.Ceiling(ClusterTask.Limit(Options).TotalSeconds);
        return Document(
            "batch/v1",
            "Job",
            Name,
            new
            {
                completionMode = "Indexed",
                completions = Trials,
                parallelism = AtOnce,
                // This clock runs while pods wait for a node, so it allows for a cluster with room for one, and for one retry.
                activeDeadlineSeconds = limit * (Trials + 1),
                backoffLimitPerIndex = 3,
                podFailurePolicy = new
                {
                    // An evicted trial resumes at no cost. A set-up error would only come again.
                    rules = (object[])
                        [
                            new
                            {
                                action = "Ignore",
                                onPodConditions = (object[])[new { type = "DisruptionTarget", status = "True" }],
                            },
                            new
                            {
                                action = "FailIndex",
                                onExitCodes = new
                                {
                                    containerName = "trial",
                                    @operator = "In",
                                    values = (int[])[2],
                                },
                            },
                        ],
                },
                template = new { metadata = new { labels = Labels }, spec = TrialPod(limit) },
            }
        );
    }

    private Dictionary<string, string> Labels =>
        new() { ["app.kubernetes.io/name"] = "clonebench", ["app.kubernetes.io/instance"] = Name };

    private object TrialPod(long limit) =>
        new
        {
            restartPolicy = "Never",
            activeDeadlineSeconds = limit,
            terminationGracePeriodSeconds = 40,
            automountServiceAccountToken = false,
            enableServiceLinks = false,
            // The pod's own first process then reaps the agent's orphans.
            shareProcessNamespace = true,
            hostUsers = Nested ? false : (bool?)null,
            securityContext = PodSecurity,
            containers = (object[])[TrialContainer()],
            volumes = (object[])[Volume, new { name = "shm", emptyDir = new { medium = "Memory", sizeLimit = "1Gi" } }],
        };

    private object TrialContainer() =>
        new
        {
            name = "trial",
            image = Docker.Image,
            command = Literal([
                "sh",
                "-c",
                $"exec clonebench \"$@\" {ClusterTask.Flag} $((INDEX * {Shard.Count} + {Shard.Number}))",
                "sh",
            ]),
            args = Literal(ClusterTask.Arguments(Options)),
            env = (object[])
                [
                    new
                    {
                        name = "INDEX",
                        valueFrom = new
                        {
                            fieldRef = new { fieldPath = "metadata.annotations['batch.kubernetes.io/job-completion-index']" },
                        },
                    },
                    .. Variables.Select(name => new
                    {
                        name,
                        valueFrom = new
                        {
                            secretKeyRef = new
                            {
                                name = Secret,
                                key = name,
                                optional = true,
                            },
                        },
                    }),
                ],
            resources = Exactly(
                new Dictionary<string, string>
                {
                    ["cpu"] = $"{ClusterTask.Cores}",
                    ["memory"] = $"{ClusterTask.MemoryGiB(Options)}Gi",
                    ["ephemeral-storage"] = $"{NodeDiskGiB}Gi",
                }
            ),
            securityContext = ContainerSecurity(Nested),
            // No trial sees another's work, even without a sandbox.
            volumeMounts = (object[])
                [
                    new
                    {
                        name = "files",
                        mountPath = Inputs,
                        subPath = "inputs",
                        readOnly = true,
                    },
                    new
                    {
                        name = "files",
                        mountPath = Results,
                        subPathExpr = "results/$(INDEX)",
                    },
                    new { name = "shm", mountPath = "/dev/shm" },
                ],
        };

    // A runtime's default profiles forbid the namespaces and mounts that bubblewrap makes.
    private static object ContainerSecurity(bool nested) =>
        new
        {
            allowPrivilegeEscalation = false,
            capabilities = new { drop = (string[])["ALL"] },
            procMount = nested ? "Unmasked" : null,
            seccompProfile = nested ? new { type = "Unconfined" } : null,
            appArmorProfile = nested ? new { type = "Unconfined" } : null,
        };

    /// <summary>Every trial gets the same share of a node, or scores would depend on its neighbours.</summary>
    private static object Exactly(object amounts) => new { requests = amounts, limits = amounts };

    /// <summary>
    /// Kubernetes would put a variable, perhaps a key, in place of <c>$(NAME)</c>. It reads <c>$$</c> as <c>$</c>.
    /// </summary>
    private static string[] Literal(IEnumerable<string> words) =>
        [.. words.Select(word => word.Replace("$", "$$", StringComparison.Ordinal))];

    private string Document(string apiVersion, string kind, string name, object spec) =>
        JsonSerializer.Serialize(
            new
            {
                apiVersion,
                kind,
                metadata = new { name, labels = Labels },
                spec,
            },
            AsWritten
        ) + "\n";
}
