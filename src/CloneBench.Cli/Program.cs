using System.Globalization;
using System.Text;
using CloneBench.Cli.Commands;
using CloneBench.Cli.Warm;

// The same output on every machine, for the scripts that read it.
CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

if (args is [WarmClient.HelperArgument, var socket])
    return await WarmHelper.ServeAsync(socket);
return WarmClient.TryRun(args) ?? await CommandLine.RunAsync(args, CancellationToken.None);
