using System.Xml.Linq;
using CloneBench.Common;
using Microsoft.VisualStudio.TestPlatform.ObjectModel.Adapter;
using Microsoft.VisualStudio.TestPlatform.ObjectModel.Logging;

namespace CloneBench.TestAdapter;

/// <summary>Reads <c>TestRunParameters</c> from a run's settings.</summary>
internal static class RunSettings
{
    private static readonly string[] Known =
    [
        "Url",
        "Recordings",
        "ReportDir",
        "MinScore",
        "MinSsim",
        "Strict",
        "Integrity",
        "Confine",
        "StorageState",
    ];

    public static Settings Read(IDiscoveryContext? context, IMessageLogger logger)
    {
        var parameters = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        var given = context?.RunSettings?.SettingsXml is { Length: > 0 } xml
            ? XDocument.Parse(xml).Descendants("TestRunParameters").Elements("Parameter")
            : [];
        foreach (var parameter in given)
            parameters[(string?)parameter.Attribute("name") ?? ""] = (string?)parameter.Attribute("value") ?? "";

        // Other adapters have parameters too, so only a near miss is worth a word.
        foreach (var name in parameters.Keys.Except(Known, StringComparer.OrdinalIgnoreCase))
        {
            if (Spelling.Closest(name, Known) is { } meant)
                logger.SendMessage(
                    TestMessageLevel.Warning,
                    $"CloneBench ignores the parameter \"{name}\". Did you mean \"{meant}\"?"
                );
        }

        return new Settings(parameters);
    }
}
