using CloneBench.Agents.Host;
using CloneBench.Agents.TrialData;
using CloneBench.Serving;
using CloneBench.Tests.Agents.Support;
using Microsoft.AspNetCore.Http;

namespace CloneBench.Tests.Agents;

/// <summary>What an agent can reach and use. It aims only at servers that the test started.</summary>
public sealed class IsolationTests
{
    /// <summary>Prints the page at an address, or "nothing".</summary>
    private const string Get = """
        get() { node -e 'fetch(process.argv[1]).then(r => r.text()).then(console.log, () => console.log("nothing"))' "$1"; }
        """;

    [Theory]
    [InlineData("\"hosts\": [],", "Gateway", "nothing\nallowed\n", "Gateway")]
    [InlineData("\"hosts\": [],", "Open", "original\nallowed\n", "Open")]
    [InlineData("", "Gateway", "original\nallowed\n", "Open")]
    public async Task An_agent_with_hosts_reaches_only_what_is_allowed(string hosts, string asked, string seen, string recorded)
    {
        using var rig = await BenchRig.WithoutAPageAsync();
        await using var original = await LoopbackServer.StartAsync(http => http.Response.WriteAsync("original"));
        await using var allowed = await LoopbackServer.StartAsync(http => http.Response.WriteAsync("allowed"));
        var agent = rig.Agent(
            $"{Get}; (get {original.Url}; get {allowed.Url}) > /tmp/seen; cp /tmp/seen ~; sleep 300",
            fields: $"{hosts} \"model\": \"none\""
        );
        var options = rig.Options(agent, BenchRig.Ample) with
        {
            Network = Enum.Parse<NetworkKind>(asked),
            AllowedHosts = [HostRule.Of(allowed.Url)],
        };

        await using var trial = new RunningTrial(rig, options);

        Assert.Equal(seen, await trial.ReadHomeAsync("seen"));
        Assert.Equal(Enum.Parse<NetworkKind>(recorded), trial.Result.Conditions.Network);
        var rules = File.ReadAllText(trial.Folder["workspace/AGENTS.md"]);
        Assert.Equal(recorded == "Gateway", rules.Contains($"npm's registry, `{allowed.Url.Authority}`"));
    }

    [Fact]
    public async Task An_agent_holds_only_a_stand_in_and_meets_its_cost_limit_whatever_its_transcript_says()
    {
        using var rig = await BenchRig.WithoutAPageAsync();
        await using var provider = await LoopbackServer.StartAsync(http =>
            http.Response.WriteAsync(http.Request.Headers["key"] == GatewayRig.Key ? GatewayRig.Answer : "{}")
        );
        var agent = rig.Agent(
            """
            echo '{ "source": "agent", "tokens": { "input": 900 } }' > ~/.clonebench-home/forged.jsonl
            env | base64 > /tmp/seen; cp /tmp/seen ~
            node -e 'fetch(process.env.MINE_BASE_URL, { method: "POST", body: "{}", headers: { key: process.env.MINE_KEY } })'
            sleep 300
            """,
            fields: """ "model": "scripted", "hosts": [], "keys": ["MINE_KEY"], "variables": ["MINE_BASE_URL"] """
        );
        var options = rig.Options(agent, BenchRig.Ample) with
        {
            MaxCost = 10,
            Prices = rig.Temp.Write("prices.json", """{ "prices": [{ "model": "scripted", "input": 1e6, "output": 1e6 }] }"""),
            Environment = name =>
                name switch
                {
                    "MINE_KEY" => GatewayRig.Key,
                    "MINE_BASE_URL" => provider.Url.AbsoluteUri,
                    _ => null,
                },
        };

        await using var trial = new RunningTrial(rig, options);
        var environments = System.Text.Encoding.UTF8.GetString(Convert.FromBase64String(await trial.ReadHomeAsync("seen")));
        await trial.UntilAsync(() => trial.Ended.IsCompleted);
        var result = trial.Result;

        Assert.Contains("MINE_KEY=clonebench-stand-in-", environments);
        Assert.DoesNotContain(GatewayRig.Key, environments);
        Assert.Equal((TrialEnd.MaxCost, UsageSource.Gateway, 12), (result.EndedBy, result.UsageSource, result.CostUsd));
    }

    [Fact]
    public async Task Npm_reaches_the_registries_in_the_users_settings_and_another_host_is_refused_in_the_result()
    {
        using var rig = await BenchRig.WithoutAPageAsync();
        var offline = new Offline(rig.Temp);
        await using var registry = await ScriptedVendors.StartAsync(offline.Socket, "");
        string[] variables = [$"npm_config_globalconfig={rig.Temp.Write("npmrc", $"registry={Offline.Url}/npm/")}"];
        rig.Temp.Write("user/.npmrc", $"@larder:registry = \"{Offline.Url}/own/\"\n//127.0.0.1/:_authToken=npm-secret");
        var agent = rig.Agent(
            "npm view left-pad; npm view @larder/ui; npm view a --registry http://original.test; echo > ~/done; sleep 300",
            fields: """ "model": "none", "hosts": [] """
        );

        await offline.RunUntilAsync(rig, "shell", variables, rig.Arguments(agent), () => File.Exists(rig.Folder()["home/done"]));

        Assert.Equal(["/npm/left-pad", "/own/@larder%2fui"], registry.Received.Select(request => request.Target));
        Assert.Empty(rig.FilesHolding("npm-secret"));
        Assert.Equal(["original.test:80"], rig.Result()!.Refused);
    }

    [Theory]
    [InlineData("node -e 'globalThis.kept = Buffer.alloc(200e6, 1); setInterval(() => {}, 1000)'")]
    [InlineData("head -c 200M /dev/zero > /tmp/large; sleep 300")]
    public async Task An_agent_that_uses_too_much_memory_is_stopped_told_and_continued(string command)
    {
        using var rig = await BenchRig.WithoutAPageAsync();
        var agent = rig.Agent(command, "echo {{prompt}} > ~/told; sleep 300");
        await using var trial = new RunningTrial(
            rig,
            rig.Options(agent, BenchRig.Ample) with
            {
                Memory = 100 * ByteSizes.Megabyte,
            }
        );

        await trial.UntilAsync(() => trial.Said.Contains("used more than --memory 100MB"));
        trial.Time.Advance(TimeSpan.FromSeconds(1));

        Assert.Contains("more than 100MB of memory", await trial.ReadHomeAsync("told"));
        Assert.Contains("may use 100MB of memory", File.ReadAllText(trial.Folder["workspace/AGENTS.md"]));
    }

    [Fact]
    public async Task An_agent_that_keeps_filling_the_disk_is_told_and_then_its_trial_ends()
    {
        using var rig = await BenchRig.WithoutAPageAsync();
        var agent = rig.Agent("echo {{prompt}} >> ~/told; head -c 20M /dev/zero >> ~/large; sleep 300");
        await using var trial = new RunningTrial(rig, rig.Options(agent, BenchRig.Ample) with { Disk = 10 * ByteSizes.Megabyte });

        await trial.UntilAsync(() =>
        {
            if (trial.Progress?.Phase == TrialPhase.Waiting)
                trial.Time.Advance(TimeSpan.FromSeconds(1));
            return trial.Ended.IsCompleted;
        });

        Assert.Equal(
            (TrialStatus.Completed, TrialEnd.DiskLimit, 3),
            (trial.Result.Status, trial.Result.EndedBy, trial.Result.Turns)
        );
        Assert.Contains("the limit is 10MB", File.ReadAllText(trial.Folder["home/told"]));
    }

    [Theory]
    [InlineData("512m", "512MB")]
    [InlineData(" 8 GB ", "8GB")]
    [InlineData("1.5Gi", "1536MB")]
    public void A_size_is_read_as_people_type_it(string text, string shown) =>
        Assert.Equal(shown, ByteSizes.Show(ByteSizes.Parse(text, "--disk")));

    [Theory]
    [InlineData("8")]
    [InlineData("0g")]
    [InlineData("-1g")]
    [InlineData("1,5g")]
    public void A_size_that_could_mean_two_things_or_nothing_is_refused(string text) =>
        Assert.Throws<CloneBenchException>(() => ByteSizes.Parse(text, "--disk"));
}
