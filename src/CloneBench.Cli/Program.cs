using System.Globalization;
using System.Text;
using CloneBench.Browsing;
using CloneBench.Cli.Commands;
using CloneBench.Cli.Warm;

// The same output on every machine, for the scripts that read it.
CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

if (args is [WarmClient.HelperArgument, var socket])
    return await WarmHelper.ServeAsync(socket);
if (WarmClient.TryRun(args) is { } exitCode)
    return exitCode;

// Playwright's driver takes longest to start, so a test starts it before its arguments are even parsed.
var willTest = args is ["test", ..] && !args.Any(argument => argument is "--help" or "-h" or "-?");
await using var browsers = TestCommand.SharedBrowsers = willTest ? new BrowserPool() : null;
return await CommandLine.RunAsync(args, CancellationToken.None);
