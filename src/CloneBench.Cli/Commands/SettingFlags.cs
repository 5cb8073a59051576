using System.CommandLine;
using CloneBench.Common;
using CloneBench.Running;

namespace CloneBench.Cli.Commands;

/// <summary>A command's flags for some of the <see cref="TestSettings"/>.</summary>
internal sealed class SettingFlags(IEnumerable<SettingDefinition> settings)
{
    private readonly Dictionary<string, Option> _options = settings
        .Where(setting => setting.Flags.Count > 0)
        .ToDictionary(setting => setting.Name, OptionFor);

    public void AddTo(Command command)
    {
        foreach (var option in _options.Values)
            command.Add(option);
    }

    /// <summary>The flags that were given, over the variables and the nearest clonebench.json.</summary>
    public Settings Read(ParseResult parsed)
    {
        Dictionary<string, SettingValue> given = [];
        foreach (var (name, option) in _options)
        {
            // A switch stands alone, or is followed by "false" to overrule a variable or the file.
            if (parsed.GetResult(option) is { Implicit: false } result)
                given[name] = new SettingValue(
                    result.Tokens is [.., var last] ? last.Value : "true",
                    SettingSource.Flag,
                    option.Name
                );
        }

        return ProjectFile.ReadNearest(Environment.CurrentDirectory) with
        {
            Flags = given,
        };
    }

    private static Option OptionFor(SettingDefinition setting)
    {
        var (flag, aliases) = (setting.Flags[0], setting.Flags.Skip(1).ToArray());
        Option option = setting.Kind == SettingKind.Switch ? new Option<bool>(flag, aliases) : new Option<string>(flag, aliases);
        option.Description = setting.Description;
        option.HelpName = setting.Kind switch
        {
            SettingKind.Command => "COMMAND",
            SettingKind.Duration => "TIME",
            SettingKind.File => "FILE",
            SettingKind.Folder => "DIR",
            SettingKind.Score => "X",
            _ => null,
        };
        return option;
    }
}
