using System.Xml.Linq;
using CloneBench.Common;
using CloneBench.Running;
using Microsoft.VisualStudio.TestPlatform.ObjectModel.Adapter;
using Microsoft.VisualStudio.TestPlatform.ObjectModel.Logging;

namespace CloneBench.TestAdapter;

/// <summary>Reads <c>TestRunParameters</c> from a run's settings.</summary>
internal static class RunSettings
{
    private static readonly string[] Known = [.. TestSettings.All.Select(setting => setting.Name)];

    public static Dictionary<string, SettingValue> Read(IDiscoveryContext? context, IMessageLogger logger)
    {
        var parameters = new Dictionary<string, SettingValue>(StringComparer.OrdinalIgnoreCase);
        var given = context?.RunSettings?.SettingsXml is { Length: > 0 } xml
            ? XDocument.Parse(xml).Descendants("TestRunParameters").Elements("Parameter")
            : [];
        foreach (var parameter in given)
        {
            var name = (string?)parameter.Attribute("name") ?? "";
            if (((string?)parameter.Attribute("value"))?.Trim() is { Length: > 0 } value)
                parameters[name] = new SettingValue(value, SettingSource.Parameter, $"The parameter {name}");
            else
                parameters.Remove(name);
        }

        // Other adapters have parameters too, so only a near miss is worth a word.
        foreach (var name in parameters.Keys.Except(Known, StringComparer.OrdinalIgnoreCase))
        {
            if (Spelling.Closest(name, Known) is { } meant)
                logger.SendMessage(
                    TestMessageLevel.Warning,
                    $"CloneBench ignores the parameter \"{name}\". Did you mean \"{meant}\"?"
                );
        }

        return parameters;
    }
}
