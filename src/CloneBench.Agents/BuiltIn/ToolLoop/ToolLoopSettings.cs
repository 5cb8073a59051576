using System.Globalization;
using System.Text.RegularExpressions;
using CloneBench.Common;

namespace CloneBench.Agents.BuiltIn.ToolLoop;

internal enum ModelApi
{
    Responses,
    Chat,
}

/// <summary>What a user can set about the <c>openai</c> agent.</summary>
internal sealed partial record ToolLoopSettings
{
    private const int MinContextTokens = 4000;

    /// <summary>The length at which a conversation is replaced by notes.</summary>
    public int ContextTokens { get; init; } = 80_000;

    /// <summary>Null leaves the reasoning effort to the model.</summary>
    public string? Effort { get; init; }

    /// <summary>Null begins with <see cref="LikelyApiFor"/>, and tries the other if the server turns that down.</summary>
    public ModelApi? Api { get; init; }

    public static ToolLoopSettings Read(Settings settings, string? effort)
    {
        var read = new ToolLoopSettings { Effort = effort, Api = ReadApi(settings) };
        if (settings.Text("ContextTokens") is not { } text)
            return read;
        if (int.TryParse(text, CultureInfo.InvariantCulture, out var count) && count >= MinContextTokens)
            return read with { ContextTokens = count };
        throw new CloneBenchException(
            $"{Settings.VariableFor("ContextTokens")} must be a whole number from {MinContextTokens} up, but is \"{text}\"."
        );
    }

    /// <summary>The model's name decides, since a gateway or a proxy hides whose server it is.</summary>
    public static ModelApi LikelyApiFor(string model) => ModelOfOpenAi().IsMatch(model) ? ModelApi.Responses : ModelApi.Chat;

    private static ModelApi? ReadApi(Settings settings) =>
        settings.Text("Api")?.ToLowerInvariant() switch
        {
            null => null,
            "responses" => ModelApi.Responses,
            "chat" => ModelApi.Chat,
            var other => throw new CloneBenchException(
                $"{Settings.VariableFor("Api")} must be responses or chat, but is \"{other}\"."
            ),
        };

    // From GPT-5 on, and the o series: those that reason.
    [GeneratedRegex(@"^(gpt-([5-9]|[1-9][0-9])|o[1-9])", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex ModelOfOpenAi();
}
