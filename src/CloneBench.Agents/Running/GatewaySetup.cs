using CloneBench.Agents.Gateway;
using CloneBench.Agents.Gateway.ModelCalls;
using CloneBench.Agents.Host;
using CloneBench.Agents.Sandboxes;
using CloneBench.Agents.TrialData;
using CloneBench.Agents.Workspaces;

namespace CloneBench.Agents.Running;

/// <summary>Starts a trial's gateway from the agent's file, its log-in and the benchmark's options.</summary>
internal static class GatewaySetup
{
    /// <summary>How many refusals go into the result and onto the terminal. The log has the others.</summary>
    private const int MaxRefusalsShown = 20;

    /// <summary>Null for an agent whose file has no <c>hosts</c>.</summary>
    public static async Task<TrialGateway?> StartAsync(
        Trial trial,
        AgentAccess access,
        TrialState state,
        Action<string> say,
        CancellationToken cancellation
    )
    {
        if (trial.Agent.Hosts is null)
            return null;

        void ShowRefusal(string target)
        {
            var earlier = state.Result.Refused ?? [];
            if (earlier.Count >= MaxRefusalsShown || earlier.Contains(target))
                return;
            state.Update(result => result with { Refused = [.. earlier, target] });
            say($"the gateway refused {target}. See {trial.Folder.GatewayLog}");
        }

        var options = new GatewayOptions
        {
            Name = trial.JobName("gw"),
            Model = access.Login.CreateRoute(access.Secrets),
            Hosts = [.. NpmRegistries.OfTheUser.Values.Select(HostRule.Of), .. trial.AllowedHosts],
            IsOnlyWayOut = trial.Network == NetworkKind.Gateway,
            MustCountEveryCall = trial.Options.MaxCost is not null,
            LoopbackAlias =
                trial.Options.Sandbox == SandboxKind.Docker && !OperatingSystem.IsLinux() ? "host.docker.internal" : null,
            // The provider is asked several times within even a short limit.
            LongestRetryPause = TimeSpan.FromSeconds(Math.Clamp(trial.Options.OutageLimit.TotalSeconds / 10, 0.5, 60)),
            Calls = new CallLog(trial.Folder.Calls, resume: state.Result.Turns > 0),
            Refusals = new RefusalLog(trial.Folder.GatewayLog, access.Secrets, ShowRefusal),
            Environment = trial.Options.Environment,
            Time = trial.Options.Time,
        };
        var gateway = await TrialGateway.StartAsync(options, cancellation);
        access.RouteThrough(gateway.Relay.Address);
        return gateway;
    }
}
