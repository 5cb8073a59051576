using System.CommandLine;
using CloneBench.Common;

namespace CloneBench.Cli.Commands;

/// <summary>
/// The flags that every command with a browser has. Each sets its variable, which is read wherever a browser is started.
/// </summary>
internal static class BrowserFlags
{
    private static readonly Dictionary<string, Option<bool>> BySetting = new()
    {
        ["Insecure"] = new("--insecure") { Description = "Accept any HTTPS certificate. On loopback that needs no flag." },
        ["SystemFonts"] = new("--system-fonts")
        {
            Description = "Draw text with this machine's fonts, not CloneBench's fixed set.",
        },
    };

    public static Command WithBrowserFlags(this Command command)
    {
        foreach (var flag in BySetting.Values)
            command.Add(flag);
        return command;
    }

    public static void Apply(ParseResult parsed)
    {
        foreach (var (setting, flag) in BySetting)
        {
            if (parsed.GetResult(flag) is { Implicit: false })
                Environment.SetEnvironmentVariable(Settings.VariableFor(setting), parsed.GetValue(flag) ? "true" : "false");
        }
    }
}
