using System.CommandLine;
using CloneBench.Agents.BuiltIn.ToolLoop;
using CloneBench.Agents.BuiltIn.Tools;
using CloneBench.Agents.BuiltIn.Tuning;
using CloneBench.Authoring.Llm;
using CloneBench.Common;
using CloneBench.Running;

namespace CloneBench.Cli.Commands;

/// <summary>Our own two agents, as their agent files start them inside the sandbox. It is not for users.</summary>
internal static class AgentCommand
{
    public static Command Create()
    {
        var effort = new Option<string>("--effort");
        var (tuner, openai) = (new Command("tuner"), new Command("openai") { effort });
        tuner.SetAction((_, cancellation) => TuneAsync(cancellation));
        openai.SetAction((parsed, cancellation) => ConverseAsync(parsed.GetValue(effort), cancellation));
        return new Command("agent") { Hidden = true, Subcommands = { tuner, openai } };
    }

    private static async Task TuneAsync(CancellationToken cancellation)
    {
        await using var tester = new CloneTester(new Settings().ReadTestOptions());
        await new Tuner(Environment.CurrentDirectory, tester, Terminal.Progress).RunAsync(cancellation);
    }

    private static async Task ConverseAsync(string? effort, CancellationToken cancellation)
    {
        var settings = new Settings();
        var task = settings.Text("Prompt")
            ?? throw new CloneBenchException("This agent runs only in a benchmark: clonebench bench --agent openai");
        var endpoint = ModelEndpoint.FromEnvironment()
            ?? throw new CloneBenchException($"There is no key: {ModelEndpoint.HowToConfigure}.");
        var loopSettings = ToolLoopSettings.Read(settings, effort);

        await using var visual = new VisualTools(settings.ReadTestOptions());
        var conversation = new Conversation(
            // A reply that holds a whole file can take minutes.
            new ModelClient(endpoint, tryLimit: TimeSpan.FromMinutes(9)),
            new Toolbox(Environment.CurrentDirectory, visual),
            new SessionStore(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), endpoint.Model),
            loopSettings,
            Terminal.Progress
        );
        await conversation.RunAsync(
            File.Exists("AGENTS.md") ? await File.ReadAllTextAsync("AGENTS.md", cancellation) : "",
            task,
            cancellation
        );
    }
}
