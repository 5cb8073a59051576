using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using System.Text;
using CloneBench;
using CloneBench.Browsing;
using CloneBench.Cli;
using CloneBench.Cli.Commands;
using CloneBench.Common;

// The same output on every machine, for the scripts that read it.
CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

var root = AllCommands.Create();
var parsed = root.Parse(args.Length > 0 ? args : ["--help"], new ParserConfiguration { ResponseFileTokenReplacer = null });
if (parsed.Errors is [var mistake, ..])
{
    var command = parsed.CommandResult.Command == root ? "" : $" {parsed.CommandResult.Command.Name}";
    var unknown = parsed.UnmatchedTokens is [var token, ..] ? $"Unknown command or argument \"{token}\"." : null;
    var missing = mistake.SymbolResult is ArgumentResult { Tokens: [], Parent: CommandResult } absent
        ? $"The argument {absent.Argument.Name} is missing."
        : null;
    Terminal.Error($"{unknown ?? missing ?? mistake.Message} See: clonebench{command} --help");
    return ExitCode.BadInput;
}

// Most often a shell variable that was never set.
if (
    parsed.CommandResult.Children.FirstOrDefault(given => given.Tokens.Any(token => token.Value.Length == 0)) is { } empty
    && (empty is ArgumentResult argument ? argument.Argument.Name : (empty as OptionResult)?.Option.Name)
        is { } name
            and not ("--goal" or "--question")
)
{
    Terminal.Error($"{name} is empty. See: clonebench {parsed.CommandResult.Command.Name} --help");
    return ExitCode.BadInput;
}

BrowserFlags.Apply(parsed);
if (parsed.GetValue(AllCommands.Verbose))
    VerboseLog.Logger = new StandardErrorLogger();

try
{
    return await parsed.InvokeAsync(
        new InvocationConfiguration
        {
            EnableDefaultExceptionHandler = false,
            // After Ctrl-C, the time that a command has to close the browser and save its work.
            ProcessTerminationTimeout = TimeSpan.FromSeconds(30),
        }
    );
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
