using System.CommandLine;
using System.CommandLine.Parsing;
using CloneBench.Browsing;
using CloneBench.Common;
using Microsoft.Extensions.Logging.Abstractions;

namespace CloneBench.Cli.Commands;

/// <summary>Parses the arguments, runs their command, and turns what goes wrong into a message and an exit code.</summary>
internal static class CommandLine
{
    /// <summary>After Ctrl-C, the time that a command has to close the browser and save its work.</summary>
    private static readonly TimeSpan ClosingLimit = TimeSpan.FromSeconds(30);

    private static readonly string[] MayBeEmpty = ["--goal", "--question"];

    private static readonly Command Root = AllCommands.Create();

    public static async Task<int> RunAsync(string[] args, CancellationToken cancellation)
    {
        var parsed = Root.Parse(
            args.Length > 0 ? args : ["--help"],
            new ParserConfiguration { ResponseFileTokenReplacer = null }
        );
        if ((ParseError(parsed) ?? EmptyValue(parsed)) is { } mistake)
        {
            var command = parsed.CommandResult.Command == Root ? "" : $" {parsed.CommandResult.Command.Name}";
            Terminal.Error($"{mistake} See: clonebench{command} --help");
            return ExitCode.BadInput;
        }

        BrowserFlags.Apply(parsed);
        VerboseLog.Logger = parsed.GetValue(AllCommands.Verbose) ? new StandardErrorLogger() : NullLogger.Instance;
        try
        {
            var invocation = new InvocationConfiguration
            {
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = ClosingLimit,
            };
            return await parsed.InvokeAsync(invocation, cancellation);
        }
        catch (CloneBenchException error)
        {
            Terminal.Error(error);
            return ExitCode.BadInput;
        }
        catch (PageScriptException error)
        {
            Terminal.Error(BrowserFault.Describe(error));
            return ExitCode.BadInput;
        }
        catch (OperationCanceledException)
        {
            Terminal.Progress("Interrupted.");
            return ExitCode.Interrupted;
        }
    }

    private static string? ParseError(ParseResult parsed)
    {
        if (parsed.Errors is not [var error, ..])
            return null;
        if (parsed.UnmatchedTokens is [var token, ..])
            return $"Unknown command or argument \"{token}\".";
        return error.SymbolResult is ArgumentResult { Tokens: [], Parent: CommandResult } absent
            ? $"The argument {absent.Argument.Name} is missing."
            : error.Message;
    }

    // Most often a shell variable that was never set.
    private static string? EmptyValue(ParseResult parsed)
    {
        var empty = parsed.CommandResult.Children.FirstOrDefault(given => given.Tokens.Any(token => token.Value.Length == 0));
        var name = (empty as ArgumentResult)?.Argument.Name ?? (empty as OptionResult)?.Option.Name;
        return name is null || MayBeEmpty.Contains(name) ? null : $"{name} is empty.";
    }
}
