using System.CommandLine;
using System.Globalization;
using CloneBench.Agents.Host;
using CloneBench.Agents.Sandboxes;
using CloneBench.Agents.TrialData;
using CloneBench.Common;

namespace CloneBench.Cli.Commands;

/// <summary>The flags of <c>bench</c> that say what to run.</summary>
internal static class BenchArguments
{
    private static readonly Option<string[]> Agent = new("--agent")
    {
        Description = "claude, codex, gemini, glm, openai, tuner, or the path of an agent file. Give it once for each agent.",
        HelpName = "NAME",
        Required = true,
        AllowMultipleArgumentsPerToken = true,
    };

    private static readonly Option<string[]> Model = new("--model")
    {
        Description = "The model for all agents, or AGENT=MODEL for one.",
        HelpName = "MODEL",
    };
    private static readonly Option<string[]> Effort = new("--effort")
    {
        Description = "The reasoning effort, such as low or high, for all agents that take one, or AGENT=LEVEL for one.",
        HelpName = "LEVEL",
    };
    private static readonly Option<string> Recordings = Text(
        "--recordings",
        "DIR",
        "A recording, or a folder of them. [default: recordings]"
    );
    private static readonly Option<string> Budget = new("--budget")
    {
        Description = "Each trial's time, such as 90s, 1h30m or 01:30:00.",
        HelpName = "TIME",
        Required = true,
    };
    private static readonly Option<string> OutputDir = new("--output-dir", "-o")
    {
        Description = "The results' folder. [default: runs]",
        HelpName = "DIR",
    };
    private static readonly Option<string> Trials = Text("--trials", "N", "Attempts for each agent. [default: 1]");
    private static readonly Option<string> Parallel = Text("--parallel", "N", "Trials to run at once. [default: 1]");
    private static readonly Option<string> Starter = Text(
        "--starter",
        "DIR",
        "A project or a static site to begin with, in place of Vite and React."
    );
    private static readonly Option<string> From = Text("--from", "RUN@COMMIT", "Begin with a snapshot of an earlier run.");
    private static readonly Option<string> Goal = Text(
        "--goal",
        "TEXT",
        "Words to add to the prompt, or the findings.json of explore."
    );
    private static readonly Option<string> Hint = Text(
        "--hints",
        "design",
        "Put the recordings' measured design system in the workspace."
    );
    private static readonly Option<string> MaxCost = Text("--max-cost", "USD", "End a trial when it has cost this much.");
    private static readonly Option<string> Interval = Text(
        "--interval",
        "TIME",
        "The time between snapshots. [default: a twelfth of the budget, from 1m to 5m]"
    );
    private static readonly Option<string> Stall = Text(
        "--stall",
        "TIME",
        "Stop and continue an agent that is silent for this long. [default: 10m]"
    );
    private static readonly Option<string> OutageLimit = Text(
        "--outage-limit",
        "TIME",
        "End a trial, unranked and resumable, when its provider has refused for this long. [default: 1h, and at most the budget]"
    );
    private static readonly Option<string> Network = Text(
        "--network",
        "KIND",
        "gateway lets an agent reach only its model, npm and the allowed hosts. open lets it reach all. [default: gateway]"
    );
    private static readonly Option<string[]> AllowHost = new("--allow-host")
    {
        Description = "Let agents reach a host, such as example.com, *.example.com or localhost:4873. Give it once for each.",
        HelpName = "HOST",
    };
    private static readonly Option<string> Memory = Text(
        "--memory",
        "SIZE",
        "Stop and continue an agent that uses more memory than this. [default: 8GB, or a trial's share of a smaller machine]"
    );
    private static readonly Option<string> DiskSpace = Text(
        "--disk",
        "SIZE",
        "Stop an agent whose workspace and home hold more than this, and have it clean up. [default: 10GB]"
    );

    public static Option<string> Prices { get; } = Text("--prices", "FILE", "Prices of models, which add to the built-in ones.");

    public static Option<string> Sandbox { get; } =
        Text("--sandbox", "KIND", "bwrap, docker or none. [default: bwrap on Linux, else docker]");

    public static IReadOnlyList<Option> All =>
        [
            Agent,
            Recordings,
            Budget,
            OutputDir,
            Model,
            Effort,
            Trials,
            Parallel,
            Sandbox,
            Starter,
            From,
            Goal,
            Hint,
            MaxCost,
            Prices,
            Interval,
            Stall,
            OutageLimit,
            Network,
            AllowHost,
            Memory,
            DiskSpace,
        ];

    public static BenchOptions Read(ParseResult parsed)
    {
        TimeSpan? Time(Option<string> option) => parsed.GetValue(option) is { } text ? Durations.Parse(text, option.Name) : null;
        long? Size(Option<string> option) => parsed.GetValue(option) is { } text ? ByteSizes.Parse(text, option.Name) : null;

        var options = new BenchOptions(
            parsed.GetRequiredValue(Agent),
            parsed.GetValue(Recordings) ?? "recordings",
            Time(Budget)!.Value,
            parsed.GetValue(OutputDir) ?? "runs"
        );
        return options with
        {
            Models = parsed.GetValue(Model) ?? [],
            Efforts = parsed.GetValue(Effort) ?? [],
            Trials = Count(parsed, Trials),
            Parallel = Count(parsed, Parallel),
            Sandbox = ReadSandbox(parsed),
            Starter = parsed.GetValue(Starter),
            From = parsed.GetValue(From),
            Goal = Goals.Read(parsed.GetValue(Goal)),
            Hints = parsed.GetValue(Hint) is { } hints ? Choice<Hints>(hints, "hints") : null,
            MaxCost = parsed.GetValue(MaxCost) is { } cost ? Dollars(cost) : null,
            Prices = parsed.GetValue(Prices),
            Interval = Time(Interval) ?? options.Interval,
            Stall = Time(Stall) ?? options.Stall,
            OutageLimit = Time(OutageLimit) ?? options.OutageLimit,
            Network = Choice<NetworkKind>(parsed.GetValue(Network) ?? "gateway", "network"),
            AllowedHosts = [.. (parsed.GetValue(AllowHost) ?? []).Select(host => HostRule.Parse(host, AllowHost.Name))],
            Memory = Size(Memory),
            Disk = Size(DiskSpace) ?? options.Disk,
        };
    }

    public static SandboxKind ReadSandbox(ParseResult parsed) =>
        Choice<SandboxKind>(parsed.GetValue(Sandbox) ?? (OperatingSystem.IsLinux() ? "bwrap" : "docker"), "sandbox");

    private static Option<string> Text(string name, string helpName, string description) =>
        new(name) { HelpName = helpName, Description = description };

    private static int Count(ParseResult parsed, Option<string> option) =>
        int.TryParse(parsed.GetValue(option) ?? "1", CultureInfo.InvariantCulture, out var count) && count is >= 1 and <= 10_000
            ? count
            : throw new CloneBenchException(
                $"{option.Name} must be a whole number from 1 to 10000, but is \"{parsed.GetValue(option)}\"."
            );

    // A comma is refused, since 1,500 could be either of two sums.
    private static double Dollars(string text) =>
        double.TryParse(text.Trim().TrimStart('$'), NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var dollars)
        && dollars is > 0 and < 1e9
            ? dollars
            : throw new CloneBenchException($"--max-cost must be US dollars, such as 25 or 0.50, but is \"{text}\".");

    private static T Choice<T>(string word, string noun)
        where T : struct, Enum
    {
        var kinds = Enum.GetValues<T>().ToDictionary(Json.NameOf);
        return kinds.TryGetValue(word.ToLowerInvariant(), out var kind)
            ? kind
            : throw new CloneBenchException($"Unknown {noun} \"{word}\". {Spelling.Advice(word, kinds.Keys)}");
    }
}
