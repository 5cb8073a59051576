extern alias Tool;
using System.CommandLine;
using System.Text.RegularExpressions;
using CloneBench.Common;
using CloneBench.Running;
using CloneBench.Tests.Support;
using Tool::CloneBench.Cli.Commands;

namespace CloneBench.Tests.Architecture;

/// <summary>Keeps docs/reference.md in step with <c>--help</c> and with the variables that the code reads.</summary>
[Trait("Tier", "Quick")]
public sealed partial class ReferenceTests
{
    private const string CommandsHeading = "## Commands\n";

    /// <summary>The reference describes these once, above the commands.</summary>
    private static readonly string[] CommonFlags = ["--insecure", "--system-fonts"];

    /// <summary>Settings that CloneBench hands to its own processes.</summary>
    private static readonly string[] PrivateSettings = ["TestLog"];

    private static readonly string Reference = File.ReadAllText(Repository.PathOf("docs/reference.md"));

    [Fact]
    public void The_reference_says_of_each_command_what_its_help_says()
    {
        var commands = AllCommands.Create().Subcommands.Where(command => !command.Hidden);
        var expected =
            Reference[..Reference.IndexOf(CommandsHeading, StringComparison.Ordinal)]
            + CommandsHeading
            + string.Concat(commands.Select(Describe));
        if (expected == Reference)
            return;

        File.WriteAllText(Repository.PathOf("docs/reference.received.md"), expected);
        Assert.Fail("docs/reference.md is not what --help says. Copy docs/reference.received.md over it.");
    }

    [Fact]
    public void The_reference_names_each_variable()
    {
        var readByName = Repository
            .SourceFiles()
            .Select(File.ReadAllText)
            .SelectMany(source => SettingBeingRead().Matches(source))
            .Select(match => match.Groups[1].Value);
        var settings = readByName.Union(TestSettings.All.Select(setting => setting.Name)).Except(PrivateSettings).ToList();

        Assert.Contains("CacheDir", settings);
        Assert.All(settings, setting => Assert.Contains($"`{Settings.VariableFor(setting)}`", Reference));
        Assert.All(CommonFlags, flag => Assert.Contains($"`{flag}`", Reference));
    }

    private static string Describe(Command command)
    {
        var usage = string.Join(' ', command.Arguments.Select(UsageOf).Prepend(command.Name));
        var arguments = command
            .Arguments.Where(argument => argument.Description is not null)
            .Select(argument => $"- `{argument.Name}`: {argument.Description}\n");
        var options = command
            .Options.Where(option => !option.Hidden && !CommonFlags.Contains(option.Name))
            .Select(option => Describe(command, option));
        var list = string.Concat(arguments.Concat(options));
        return $"\n### {usage}\n\n{command.Description}\n{(list.Length > 0 ? "\n" : "")}{list}";
    }

    private static string Describe(Command command, Option option)
    {
        var names = string.Join("`, `", option.Aliases.Append(option.Name));
        var value = option.ValueType == typeof(bool) ? "" : $" {option.HelpName ?? "VALUE"}";
        var required = option.Required ? " Required." : "";
        var byDefault =
            option.HasDefaultValue && option.GetDefaultValue() is string or int or double
                ? FormattableString.Invariant($" [default: {option.GetDefaultValue()}]")
                : "";
        var setting = TestSettings.All.FirstOrDefault(setting => setting.Flags.Contains(option.Name));
        var variable = command.Name == "test" && setting is not null ? $" (`{Settings.VariableFor(setting.Name)}`)" : "";
        return $"- `{names}{value}`{variable}: {option.Description}{required}{byDefault}\n";
    }

    private static string UsageOf(Argument argument)
    {
        var name = argument.Arity.MaximumNumberOfValues > 1 ? $"{argument.Name}…" : argument.Name;
        return argument.Arity.MinimumNumberOfValues == 0 ? $"[{name}]" : name;
    }

    [GeneratedRegex("""(?:settings|Settings\(\))\.(?:Text|Flag|Score|Duration)\("([A-Z]\w+)"\)""")]
    private static partial Regex SettingBeingRead();
}
