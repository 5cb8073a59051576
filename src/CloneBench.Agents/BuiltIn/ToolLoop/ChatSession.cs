using System.ClientModel.Primitives;
using CloneBench.Agents.Transcripts;
using CloneBench.Authoring.Llm;
using OpenAI.Chat;

// The SDK marks the reasoning effort as experimental.
#pragma warning disable OPENAI001

namespace CloneBench.Agents.BuiltIn.ToolLoop;

/// <summary>A conversation over chat completions, which compatible servers speak.</summary>
internal sealed class ChatSession(ModelClient model, string instructions, string? effort) : IModelSession
{
    private readonly List<ChatMessage> _messages = [new SystemChatMessage(instructions)];
    private readonly List<int> _placesOfImages = [];

    public void AddUserText(string text) => _messages.Add(new UserChatMessage(text));

    public void AddToolResult(string callId, string text) => _messages.Add(new ToolChatMessage(callId, text));

    public void AddImages(string caption, IReadOnlyList<byte[]> pngs)
    {
        _placesOfImages.Add(_messages.Count);
        _messages.Add(new UserChatMessage([ChatMessageContentPart.CreateTextPart(caption), .. pngs.Select(ModelClient.Png)]));
    }

    public void ReplaceImages(string text) => _placesOfImages.ForEach(place => _messages[place] = new UserChatMessage(text));

    public async Task<ModelReply> AskAsync(bool mayCallTools, CancellationToken cancellation)
    {
        var options = new ChatCompletionOptions { ToolChoice = mayCallTools ? null : ChatToolChoice.CreateNoneChoice() };
        if (effort is not null)
            options.ReasoningEffortLevel = new ChatReasoningEffortLevel(effort);
        foreach (var tool in ToolDeclaration.All)
            options.Tools.Add(ChatTool.CreateFunctionTool(tool.Name, tool.Description, tool.Parameters));

        var reply = await model.CompleteAsync(_messages, options, cancellation);
        var text = string.Concat(reply.Content.Select(part => part.Text)).Trim();
        // An empty message would be refused when it is sent back.
        if (text.Length > 0 || reply.ToolCalls.Count > 0)
            _messages.Add(new AssistantChatMessage(reply));
        var calls = reply.ToolCalls.Select(call => new ToolCall(
            call.Id,
            call.FunctionName,
            call.FunctionArguments?.ToString() ?? ""
        ));
        // The SDK has no property for cache writes.
        var usage = reply.Usage is null ? default : LooseJson.Parse(ModelReaderWriter.Write(reply.Usage));
        return new ModelReply(text, [.. calls], Tokens.OfOpenAi(usage), IsCutOff: reply.FinishReason == ChatFinishReason.Length);
    }
}
