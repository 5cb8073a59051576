using System.CommandLine;
using CloneBench.Cli.Initialising;
using CloneBench.Common;
using CloneBench.Running;
using CloneBench.Serving;

namespace CloneBench.Cli.Commands;

internal static class InitCommand
{
    private static readonly Argument<string?> Url = new("URL")
    {
        Description = "The site's address or folder. [default: what the project's files say]",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private static readonly Option<string> Serve = new("--serve")
    {
        Description = "The command that starts the site. [default: what the project's files say]",
        HelpName = "COMMAND",
    };

    private static readonly Option<string> Recordings = new("--recordings")
    {
        Description = "Where recordings are kept. [default: recordings]",
        HelpName = "DIR",
    };

    private static readonly Option<string> MinScore = new("--min-score")
    {
        Description = "The lowest passing score of an assertion. [default: 0.85]",
        HelpName = "X",
    };

    private static readonly Option<bool> TestProject = new("--test-project")
    {
        Description = "Also write a project that runs the recordings under dotnet test.",
    };

    private static readonly Option<bool> Workflow = new("--workflow") { Description = "Also write a GitHub Actions workflow." };

    private static readonly Option<bool> Force = new("--force") { Description = "Replace a clonebench.json that is there." };

    private static bool CanAsk => !Console.IsInputRedirected && !Console.IsOutputRedirected;

    public static Command Create()
    {
        var command = new Command(
            "init",
            "Write a clonebench.json for the project in this folder, so that test needs no arguments."
        )
        {
            Url,
            Serve,
            Recordings,
            MinScore,
            TestProject,
            Workflow,
            Force,
        };
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult parsed)
    {
        var scaffold = new ProjectScaffold(Environment.CurrentDirectory);
        if (!scaffold.HasSettings || parsed.GetValue(Force))
            WriteSettings(parsed, scaffold);
        else if (
            (parsed.GetValue(Url) ?? parsed.GetValue(Serve) ?? parsed.GetValue(Recordings) ?? parsed.GetValue(MinScore))
            is not null
        )
            throw new CloneBenchException($"{ProjectFile.FileName} exists. Edit it, or pass --force to replace it.");
        else
            Terminal.Result($"Kept {ProjectFile.FileName}");
        scaffold.WriteSchema();

        Offer(parsed, TestProject, "a project for dotnet test", scaffold.HasTestProject, scaffold.WriteTestProject);
        Offer(parsed, Workflow, "a GitHub Actions workflow", scaffold.HasWorkflow, scaffold.WriteWorkflow);
        Terminal.Result("\nNext: `clonebench record` records a tour, and `clonebench test` tests the site against it.");
        return ExitCode.Passed;
    }

    private static void WriteSettings(ParseResult parsed, ProjectScaffold scaffold)
    {
        var minScore = parsed.GetValue(MinScore) is { } text ? Settings.ParseScore(text, MinScore.Name) : (double?)null;
        var guess = SiteGuess.Of(Environment.CurrentDirectory);
        if (guess is not null)
            Terminal.Result(PlainText.OneLine($"Found {guess.Kind}"));

        var url = parsed.GetValue(Url)
            ?? guess?.Url
            ?? Ask("The site's address or folder:")
            ?? throw new CloneBenchException(
                "The project's files do not give the site's address. Name it: clonebench init localhost:3000"
            );
        var address = Path.Exists(url) ? null : Site.ParseUrl(url);
        if (address is null && !Path.Exists(url))
            throw new CloneBenchException($"\"{url}\" is neither an http or https address nor a folder that exists.");

        // The project's command cannot start a site on another machine.
        var serve = parsed.GetValue(Serve) ?? (address is { IsLoopback: true } ? guess?.Serve : null);
        Terminal.Result(PlainText.OneLine($"The site is {url}{(serve is null ? "" : $", started with: {serve}")}"));
        scaffold.WriteSettings(url, serve, parsed.GetValue(Recordings) ?? "recordings", minScore);
    }

    private static void Offer(ParseResult parsed, Option<bool> flag, string what, bool exists, Action write)
    {
        var wasAskedFor = parsed.GetValue(flag);
        if (exists && wasAskedFor)
            Terminal.Result($"There is {what} already.");
        else if (exists)
            return;
        else if (wasAskedFor || Ask($"Add {what}? [y/N]") is ['y' or 'Y', ..])
            write();
        else
            Terminal.Result($"For {what}, run: clonebench init {flag.Name}");
    }

    /// <summary>Null where nobody is there to ask, or the answer is empty.</summary>
    private static string? Ask(string question)
    {
        if (!CanAsk)
            return null;
        Console.Write($"{question} ");
        return Console.ReadLine()?.Trim() is { Length: > 0 } answer ? answer : null;
    }
}
