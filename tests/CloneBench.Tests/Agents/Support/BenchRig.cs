using System.Text.Json;
using CloneBench.Agents.Host;
using CloneBench.Agents.Running;
using CloneBench.Agents.TrialData;
using CloneBench.Common;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Agents.Support;

/// <summary>A tiny recording, a starter that is far from it, and the means to watch trials on them.</summary>
internal sealed class BenchRig : IDisposable
{
    public const string Style = "<style>body { background: #123; color: #fff; font: 20px Arial }</style>";
    public const string Half = $"{Style}<h1>Hello there</h1>";
    public const string Original = $"{Half}<p>Welcome to the tiny site</p>";
    public const string Draft = "<h1>Hello there</h1><p>Welcome to the tiny site</p>";

    private const string Script = """
        {
          "metadata": { "environment": { "viewport": { "width": 320, "height": 200 } } },
          "steps": [{ "type": "assert", "description": "The page is shown." }]
        }
        """;

    private static readonly Lazy<Task<string>> Recorded = new(RecordAsync);

    private BenchRig(string recordings)
    {
        Temp.CopyFrom(recordings, "recordings");
        Temp.Write("starter/index.html", Draft);
    }

    public TempFolder Temp { get; } = new();

    /// <summary>Long enough for any machine. A test ends the trial when it has seen what it waits for.</summary>
    public static TimeSpan Ample => TimeSpan.FromMinutes(20);

    public static async Task<BenchRig> CreateAsync() => new(await Recorded.Value);

    /// <summary>For tests that are not about scores: a snapshot with no page starts no browser.</summary>
    public static async Task<BenchRig> WithoutAPageAsync()
    {
        var rig = await CreateAsync();
        File.Delete(rig.Temp["starter/index.html"]);
        return rig;
    }

    public static async Task UntilAsync(Func<bool> condition, Task running, Func<string> explain)
    {
        for (var limit = DateTime.UtcNow.AddMinutes(5); !condition(); await Task.Delay(100))
        {
            if (running.IsFaulted)
                await running;
            if ((running.IsCompleted || DateTime.UtcNow > limit) && !condition())
                Assert.Fail($"It never happened.\n{explain()}");
        }
    }

    /// <summary>Writes the file of an agent that is one line of shell and uses no model.</summary>
    public string Agent(string start, string? next = null, string name = "shell", string fields = "\"model\": \"none\"") =>
        Temp.Write(
            $"{name}.json",
            $"{{ {fields}, \"start\": {JsonSerializer.Serialize(start)}, \"continue\": {JsonSerializer.Serialize(next)} }}"
        );

    public BenchOptions Options(string agent, TimeSpan budget) =>
        new([agent], Temp["recordings"], budget, Temp["runs"])
        {
            Starter = Temp["starter"],
            Command = new SelfCommand(Child.CliPath),
            Environment = _ => null,
        };

    public string[] Arguments(string agent, string? budget = null) =>
        [
            "bench",
            "--agent",
            agent,
            "--recordings",
            Temp["recordings"],
            "--starter",
            Temp["starter"],
            "--budget",
            budget ?? Durations.Show(Ample),
            "-o",
            Temp["runs"],
        ];

    public TrialFolder Folder(string agent = "shell", int trial = 1) => new(Temp[$"runs/{agent}/{trial}"]);

    public TrialResult? Result(string agent = "shell") =>
        File.Exists(Folder(agent).Result) ? TrialResult.Load(Folder(agent).Result) : null;

    /// <summary>What to show when a test fails.</summary>
    public string Story(string agent = "shell")
    {
        var log = File.Exists(Folder(agent).AgentLog) ? File.ReadLines(Folder(agent).AgentLog) : [];
        return string.Join('\n', [Result(agent)?.Error, .. log.TakeLast(25).Select(line => PlainText.Shorten(line, 400))]);
    }

    public static async Task<TrialResult> RunAsync(BenchOptions options) =>
        Assert.Single(await new Bench(options).RunAsync(Trial.Plan(options), CancellationToken.None)).Result!;

    /// <summary>Runs a trial until its result is as wanted, and interrupts it.</summary>
    public async Task<TrialResult> RunUntilAsync(BenchOptions options, Func<TrialResult, bool> wanted)
    {
        var agent = Trial.Plan(options)[0].Agent.Name;
        using var interrupt = new CancellationTokenSource();
        var running = new Bench(options).RunAsync(Trial.Plan(options), interrupt.Token);
        try
        {
            await UntilAsync(() => Result(agent) is { } result && wanted(result), running, () => Story(agent));
        }
        finally
        {
            await interrupt.CancelAsync();
            await ((Task)running).ConfigureAwait(
                ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext
            );
        }

        return Result(agent)!;
    }

    /// <summary>
    /// Winds an interrupted trial's clock on, so that a test meets the real deadline without waiting out an ample budget.
    /// </summary>
    public void Leave(TimeSpan left, string agent = "shell")
    {
        var progress = TrialProgress.Read(Folder(agent))!;
        Json.Save(Folder(agent).Progress, progress with { ElapsedSeconds = progress.BudgetSeconds - left.TotalSeconds });
    }

    public bool IsAgentAlive(string agent = "shell") => AgentProcesses(agent).Count > 0;

    /// <summary>The processes that have the trial's workspace mounted, which only those in the agent's sandbox do.</summary>
    public List<int> AgentProcesses(string agent = "shell")
    {
        var mount = $"{Temp.Root.Split(' ')[^1]}/runs/{agent}/1/workspace /workspace ";
        return
        [
            .. Directory
                .EnumerateDirectories("/proc")
                .Select(folder => int.TryParse(Path.GetFileName(folder), out var id) ? id : 0)
                .Where(id => JobProcesses.ReadProcFile(id, "mountinfo")?.Contains(mount, StringComparison.Ordinal) == true),
        ];
    }

    /// <summary>
    /// Follows a trial that is near its end: the agent must be running, and all of it dead within 5 s of the deadline.
    /// </summary>
    public async Task SeeItStopOnTimeAsync(Func<bool> isAlive, Task running, string agent = "shell")
    {
        await UntilAsync(isAlive, running, () => Story(agent));
        var progress = TrialProgress.Read(Folder(agent))!;
        var deadline = progress.UpdatedAt.AddSeconds(progress.SecondsLeft);
        for (var now = DateTimeOffset.UtcNow; isAlive(); now = DateTimeOffset.UtcNow)
        {
            Assert.True(now < deadline.AddSeconds(5), "The agent outlived its deadline.");
            await Task.Delay(250);
        }

        Assert.True(DateTimeOffset.UtcNow > deadline.AddSeconds(-1), $"The agent ended before its deadline.\n{Story(agent)}");
    }

    /// <summary>The files of the results that have this text in them.</summary>
    public IEnumerable<string> FilesHolding(string text) =>
        Directory
            .EnumerateFiles(
                Temp["runs"],
                "*",
                new EnumerationOptions { RecurseSubdirectories = true, AttributesToSkip = FileAttributes.ReparsePoint }
            )
            .Where(file => new FileInfo(file).Length > 0 && File.ReadAllText(file).Contains(text, StringComparison.Ordinal));

    public void Dispose() => Temp.Dispose();

    private static async Task<string> RecordAsync()
    {
        var temp = new TempFolder();
        AppDomain.CurrentDomain.ProcessExit += (_, _) => temp.Dispose();
        temp.Write("original/index.html", Original);
        await Engine.RecordAsync(temp["original"], temp["recordings/tiny"], Script);
        return temp["recordings"];
    }
}
