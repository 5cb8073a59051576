using System.Text.Json;
using CloneBench.Agents.Host;
using CloneBench.Agents.Transcripts;

namespace CloneBench.Agents.BuiltIn.ToolLoop;

/// <summary>The messages of one conversation, in the form that one of OpenAI's two APIs takes.</summary>
internal interface IModelSession
{
    void AddUserText(string text);

    void AddToolResult(string callId, string text);

    /// <summary>Both APIs take images in a message of the user.</summary>
    void AddImages(string caption, IReadOnlyList<byte[]> pngs);

    /// <summary>Puts a text in place of each message of <see cref="AddImages"/>.</summary>
    void ReplaceImages(string text);

    /// <summary>Sends all messages, and adds the reply to them.</summary>
    /// <exception cref="CloneBenchException">No reply came.</exception>
    Task<ModelReply> AskAsync(bool mayCallTools, CancellationToken cancellation);
}

/// <param name="Text">What the model said.</param>
/// <param name="Calls">The tools that it wants called.</param>
/// <param name="Tokens">All 0 if the server does not count.</param>
/// <param name="IsCutOff">Whether it ran out of room before it had finished.</param>
internal sealed record ModelReply(string Text, IReadOnlyList<ToolCall> Calls, Tokens Tokens, bool IsCutOff);

/// <summary>A tool as agents/openai/tools.json declares it.</summary>
internal sealed record ToolDeclaration(string Name, string Description, BinaryData Parameters)
{
    public static IReadOnlyList<ToolDeclaration> All { get; } =
    [.. JsonElement.Parse(BuiltInFiles.Text("agents/openai/tools.json")).Items().Select(Read)];

    private static ToolDeclaration Read(JsonElement tool) =>
        new(
            tool.Field("name").Words(),
            tool.Field("description").Words(),
            BinaryData.FromString(tool.Field("parameters").GetRawText())
        );
}
