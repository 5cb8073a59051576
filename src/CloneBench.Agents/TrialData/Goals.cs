using CloneBench.Authoring.Exploring;
using CloneBench.Common;

namespace CloneBench.Agents.TrialData;

/// <summary>Reads <c>--goal</c>: words, or the path of the findings that <c>explore</c> wrote.</summary>
internal static class Goals
{
    /// <summary>A prompt is one argument of a process, and Linux allows that 128 KB.</summary>
    private const int MaxLength = 20_000;

    public static string? Read(string? given)
    {
        var text = given?.Trim();
        var isFile =
            text?.EndsWith(".json", StringComparison.OrdinalIgnoreCase) == true
            && (File.Exists(text) || !text.Any(char.IsWhiteSpace));
        return string.IsNullOrEmpty(text) ? null
            : isFile ? OfFindings(JsonFile.Load(text))
            : text;
    }

    private static string OfFindings(JsonFields file)
    {
        FormatVersions.RequireKnown(
            file.Place,
            file.Integer("format_version", 1, int.MaxValue),
            ExplorationReport.CurrentVersion
        );
        var prompts = file.List("findings", 10_000, (finding, _) => new JsonFields(finding, file.Place).Text("prompt"))
            ?.OfType<string>()
            .ToList();
        if (prompts is null or [])
            throw file.Error(
                "there are no \"findings\" with a \"prompt\". Give the findings.json of clonebench explore, or words."
            );

        // The gravest come first.
        var length = 0;
        var fitting = prompts.TakeWhile(prompt => (length += prompt.Length) <= MaxLength).ToList();
        var rest = fitting.Count < prompts.Count ? $"\n\n{prompts.Count - fitting.Count} lesser ones are left out." : "";
        return $"Exploring the site found these faults. The clone must not have them.\n\n{string.Join("\n\n", fitting)}{rest}";
    }
}
