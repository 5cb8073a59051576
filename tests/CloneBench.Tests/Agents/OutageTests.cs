using CloneBench.Agents.Host;
using CloneBench.Agents.Leaderboards;
using CloneBench.Agents.Sandboxes;
using CloneBench.Agents.TrialData;
using CloneBench.Serving;
using CloneBench.Tests.Agents.Support;
using Microsoft.AspNetCore.Http;

namespace CloneBench.Tests.Agents;

/// <summary>Whole trials whose provider refuses, with an agent that is a line of shell.</summary>
public sealed class OutageTests : IAsyncLifetime
{
    private const string Fields = """
        "model": "scripted", "hosts": [], "keys": ["MINE_KEY"], "variables": ["MINE_BASE_URL"]
        """;

    private const string CallModel = """
        node -e 'fetch(process.env.MINE_BASE_URL, { method: "POST", body: "{}", headers: { "x-api-key": process.env.MINE_KEY } })'
        """;

    /// <summary>A detached process that shows, by a growing file, whether it is getting any time.</summary>
    private const string StartTicking = """
        (setsid sh -c 'while true; do echo >> ~/ticks; sleep 0.05; done' &); until [ -s ~/ticks ]; do sleep 0.05; done
        """;

    private const string PrintRefusal = "echo 'API Error: 429 rate_limit_error'";

    private static readonly TimeSpan Minute = TimeSpan.FromMinutes(1);

    private BenchRig _rig = null!;
    private LoopbackServer _provider = null!;
    private volatile bool _refuses = true;

    public async Task InitializeAsync()
    {
        _rig = await BenchRig.WithoutAPageAsync();
        var refusal = VendorRefusal.All["Anthropic, no credit"];
        _provider = await LoopbackServer.StartAsync(http =>
            _refuses ? GatewayRig.Reply(refusal.Status, refusal.Body)(http) : http.Response.WriteAsync(GatewayRig.Answer)
        );
    }

    public async Task DisposeAsync()
    {
        await _provider.DisposeAsync();
        _rig.Dispose();
    }

    [Theory]
    [InlineData("Bwrap")]
    [InlineData("None")]
    public async Task While_the_provider_refuses_the_clock_stands_and_nothing_of_the_agent_runs(string sandbox)
    {
        var options = Options($"{StartTicking}; {CallModel}; echo > ~/answered; sleep 300");
        await using var trial = new RunningTrial(_rig, options with { Sandbox = Enum.Parse<SandboxKind>(sandbox) });
        long Ticks() => new FileInfo(trial.Folder["home/ticks"]).Length;
        await trial.UntilAsync(() => trial.Progress?.Phase == TrialPhase.Outage);
        var ticksWhenFrozen = Ticks();
        var watched = ProgressRow.Of("shell/1", trial.Progress, DateTimeOffset.UtcNow);
        Assert.Matches("^shell/1: outage, 20m left, .*Your credit balance", watched.Line());

        // Longer than an agent may be silent.
        for (var minute = 0; minute < 3; minute++)
            trial.Time.Advance(5 * Minute);
        await trial.UntilAsync(() => trial.Progress!.OutageSeconds >= 900);

        Assert.Equal((ticksWhenFrozen, 0), (Ticks(), trial.Progress!.ElapsedSeconds));
        Assert.Contains("paused, with its clock stopped: 127.0.0.1 answered HTTP 400: Your credit balance", trial.Said);

        _refuses = false;
        trial.Time.Advance(Minute);
        await trial.HurryUntilAsync(() => File.Exists(trial.Folder["home/answered"]) && Ticks() > ticksWhenFrozen);
        var result = await trial.FinishAsync();

        Assert.Equal((TrialStatus.Completed, 1, 1), (result.Status, result.Turns, result.Outages));
        Assert.Equal(BenchRig.Ample.TotalSeconds, result.ElapsedSeconds);
        Assert.InRange(result.OutageSeconds, 900, 1080);
        Assert.Equal((UsageSource.Gateway, 12), (result.UsageSource, result.Tokens!.Total));
    }

    [Fact]
    public async Task At_the_limit_the_trial_ends_unranked_and_the_same_command_goes_on_with_its_session_and_its_time()
    {
        var options = Options(
            $"echo {{{{session}}}} > ~/first; {CallModel}",
            $"{CallModel}; echo {{{{session}}}} > ~/second; sleep 300"
        );
        await using (var refused = new RunningTrial(_rig, options))
        {
            await refused.UntilAsync(() => refused.Progress?.Phase == TrialPhase.Outage);
            var result = await refused.FinishAsync();

            Assert.Equal((TrialStatus.Outage, 0), (result.Status, result.ElapsedSeconds));
            Assert.Contains("Your credit balance is too low", result.Error);
            Assert.False(_rig.IsAgentAlive());
        }

        _refuses = false;
        await using var resumed = new RunningTrial(_rig, options);

        Assert.Equal(await resumed.ReadHomeAsync("first"), await resumed.ReadHomeAsync("second"));
        Assert.Contains("resuming with 20m left", resumed.Said);
        var final = await resumed.FinishAsync();
        Assert.Equal(
            (TrialStatus.Completed, null, BenchRig.Ample.TotalSeconds),
            (final.Status, final.Error, final.OutageSeconds)
        );
    }

    [Fact]
    public async Task An_agent_that_is_woken_during_an_outage_is_ended_and_continued_afterwards()
    {
        var options = Options($"{StartTicking}; {CallModel}", "echo > ~/continued; sleep 300");
        await using var trial = new RunningTrial(_rig, options);
        await trial.UntilAsync(() => trial.Progress?.Phase == TrialPhase.Outage);

        foreach (var process in _rig.AgentProcesses())
            Posix.Continue(process);
        await trial.UntilAsync(() => !_rig.IsAgentAlive());
        _refuses = false;

        await trial.HurryUntilAsync(() => File.Exists(trial.Folder["home/continued"]));
        Assert.Equal(2, trial.Result.Turns);
    }

    [Fact]
    public async Task The_warm_helper_and_its_browser_are_frozen_too_and_serve_the_next_test()
    {
        const string Test = "site-test recordings /tmp/site; echo $? >> /tmp/codes";
        var options = Options(
            $"mkdir /tmp/site; echo '{BenchRig.Original}' > /tmp/site/index.html; "
                + $"{Test}; {CallModel}; {Test}; cp /tmp/codes ~; sleep 300"
        );
        await using var trial = new RunningTrial(_rig, options);
        List<int> Running(string words) =>
            _rig.AgentProcesses().FindAll(id => JobProcesses.ReadProcFile(id, "cmdline")?.Contains(words) == true);
        await trial.UntilAsync(() => trial.Progress?.Phase == TrialPhase.Outage);

        int[] warm = [Assert.Single(Running("--be-warm-helper")), .. Running("--remote-debugging-pipe")];
        Assert.True(warm.Length > 1, "The helper has no browser.");
        Assert.All(warm, id => Assert.Matches(@"State:\s+T", JobProcesses.ReadProcFile(id, "status")));
        _refuses = false;
        await trial.HurryUntilAsync(() => trial.Progress!.Phase == TrialPhase.Working);

        Assert.Equal("0\n0\n", await trial.ReadHomeAsync("codes"));
        Assert.Equal([warm[0]], Running("--be-warm-helper"));
        Assert.Null(trial.Result.Refused);
    }

    [Fact]
    public async Task What_an_agent_prints_is_no_outage_if_the_gateway_sees_its_calls()
    {
        await using var trial = new RunningTrial(_rig, Options($"date +%N > work.txt; {PrintRefusal}; exit 1"));

        await trial.UntilAsync(() => trial.Said.Contains("exited with code 1"));
        var result = await trial.FinishAsync();

        Assert.Equal((TrialStatus.Completed, 0, 0), (result.Status, result.Outages, result.OutageSeconds));
    }

    [Fact]
    public async Task Without_a_gateway_a_printed_refusal_stops_the_clock_only_between_turns_and_keeps_the_session()
    {
        const string Refused = $"echo {{{{session}}}} >> ~/sessions; {PrintRefusal}; exit 1";
        var agent = _rig.Agent($"{PrintRefusal}; echo > ~/working; until [ -e ~/go ]; do sleep 0.05; done; {Refused}", Refused);
        await using var trial = new RunningTrial(
            _rig,
            _rig.Options(agent, BenchRig.Ample) with
            {
                OutageLimit = TimeSpan.FromSeconds(100),
            }
        );
        await trial.ReadHomeAsync("working");

        trial.Time.Advance(Minute);
        await File.WriteAllTextAsync(trial.Folder["home/go"], "");
        foreach (var (turn, pause) in (IEnumerable<(int, int)>)[(1, 1), (2, 2), (3, 4), (4, 93)])
        {
            await trial.UntilAsync(() => trial.Progress is { Phase: TrialPhase.Outage } progress && progress.Turns == turn);
            trial.Time.Advance(TimeSpan.FromSeconds(pause));
        }

        var result = (await trial.Ended)[0].Result!;
        Assert.Equal(
            (TrialStatus.Outage, 60, 100, 1),
            (result.Status, result.ElapsedSeconds, result.OutageSeconds, result.Outages)
        );
        Assert.Single(File.ReadLines(trial.Folder["home/sessions"]).Distinct());
    }

    private BenchOptions Options(string start, string? next = null) =>
        _rig.Options(_rig.Agent(start, next, fields: Fields), BenchRig.Ample) with
        {
            Environment = name =>
                name switch
                {
                    "MINE_KEY" => GatewayRig.Key,
                    "MINE_BASE_URL" => _provider.Url.AbsoluteUri,
                    _ => null,
                },
        };
}
