using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using CloneBench.Agents.Definitions;
using CloneBench.Agents.Host;
using CloneBench.Agents.Sandboxes;
using CloneBench.Common;

namespace CloneBench.Agents.TrialData;

/// <summary>One agent's one attempt: the unit of work, which shares nothing with another but files.</summary>
/// <param name="Options">The benchmark that it is part of.</param>
/// <param name="Agent">Who makes the attempt.</param>
/// <param name="Model">Null if the agent's file names none and neither did the user.</param>
/// <param name="Number">From 1.</param>
internal sealed record Trial(BenchOptions Options, AgentDefinition Agent, string? Model, int Number)
{
    /// <summary>Null leaves the reasoning effort to the agent and its model.</summary>
    public string? Effort { get; init; }

    /// <summary>Such as <c>claude/2</c>, which is also its path in the results.</summary>
    public string Name => string.Create(CultureInfo.InvariantCulture, $"{Agent.Name}/{Number}");

    /// <summary>Where a stored trial lies, which may have been moved or renamed since it ran.</summary>
    public TrialFolder? StoredIn { get; init; }

    public TrialFolder Folder => StoredIn ?? new(Path.GetFullPath(Path.Combine(Options.Output, Name)));

    /// <summary>Only a sandbox on Linux can be left with no network but the socket of a gateway.</summary>
    public NetworkKind Network =>
        Agent.Hosts is not null && Options.Sandbox != SandboxKind.None && OperatingSystem.IsLinux()
            ? Options.Network
            : NetworkKind.Open;

    /// <summary>What its gateway lets through, besides the model's endpoint and npm's registry.</summary>
    public IReadOnlyList<HostRule> AllowedHosts =>
        Network == NetworkKind.Open ? [] : [.. Agent.Hosts!.Union(Options.AllowedHosts)];

    /// <summary>In bytes. By default less than 8 GB only where the trials that run at once would not fit.</summary>
    public long MemoryLimit
    {
        get
        {
            var share =
                GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / Options.Parallel / ByteSizes.Gigabyte * ByteSizes.Gigabyte;
            return Options.Memory ?? Math.Clamp(share, 2 * ByteSizes.Gigabyte, Sandbox.DefaultMemoryLimit);
        }
    }

    /// <summary>A model named <c>scripted…</c> is a server that plays a script.</summary>
    public ModelSource ModelSource =>
        Model switch
        {
            AgentDefinition.NoModel => ModelSource.None,
            _ when Model?.StartsWith("scripted", StringComparison.OrdinalIgnoreCase) == true => ModelSource.Scripted,
            _ => ModelSource.Live,
        };

    /// <summary>
    /// All trials, in an order that depends on the options alone: each agent's first, then each agent's second.
    /// </summary>
    public static IReadOnlyList<Trial> Plan(BenchOptions options)
    {
        var agents = options.Agents.Select(AgentCatalog.Find).ToList();
        var names = agents.ConvertAll(agent => agent.Name);
        if (names.CountBy(name => name, StringComparer.OrdinalIgnoreCase).FirstOrDefault(name => name.Value > 1).Key is { } twice)
            throw new CloneBenchException($"The agent {twice} is given twice. For more attempts use --trials.");
        var models = options.Models.Select(model => model.Split('=', 2)).ToList();
        if (models.Find(model => model is [var name, _] && !names.Contains(name)) is [var stranger, _])
            throw new CloneBenchException(
                $"--model names the agent \"{stranger}\", which is not in this run. {Spelling.Advice(stranger, names)}"
            );

        var efforts = Efforts.Assign(options.Efforts, agents);

        string? ModelOf(AgentDefinition agent) =>
            agent.Model == AgentDefinition.NoModel
                ? agent.Model
                : (
                    models.FindLast(model => model is [var name, _] && name == agent.Name)
                    ?? models.FindLast(model => model.Length == 1)
                )?[^1]
                    ?? agent.Model;
        return
        [
            .. Enumerable
                .Range(1, options.Trials)
                .SelectMany(number =>
                    agents.Select(agent => new Trial(options, agent, ModelOf(agent), number)
                    {
                        Effort = efforts.GetValueOrDefault(agent.Name),
                    })
                ),
        ];
    }

    /// <summary>A name for one kind of job that no other trial on this machine has.</summary>
    public string JobName(string work) =>
        $"{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(Folder.Root)))[..16]}-{work}";
}
