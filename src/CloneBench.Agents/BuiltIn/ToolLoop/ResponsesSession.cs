using System.ClientModel.Primitives;
using CloneBench.Agents.Transcripts;
using CloneBench.Authoring.Llm;
using OpenAI.Responses;

// The SDK marks the Responses API as experimental.
#pragma warning disable OPENAI001

namespace CloneBench.Agents.BuiltIn.ToolLoop;

/// <summary>
/// A conversation over the Responses API, the only one on which OpenAI's current models call tools. Nothing is stored there,
/// so the model's reasoning comes back encrypted and is sent again with each request.
/// </summary>
internal sealed class ResponsesSession(ModelClient model, string instructions, string? effort) : IModelSession
{
    private readonly List<ResponseItem> _items = [];
    private readonly List<int> _placesOfImages = [];

    public void AddUserText(string text) => _items.Add(ResponseItem.CreateUserMessageItem(text));

    public void AddToolResult(string callId, string text) => _items.Add(ResponseItem.CreateFunctionCallOutputItem(callId, text));

    public void AddImages(string caption, IReadOnlyList<byte[]> pngs)
    {
        var images = pngs.Select(png => ResponseContentPart.CreateInputImagePart(BinaryData.FromBytes(png, "image/png")));
        _placesOfImages.Add(_items.Count);
        _items.Add(ResponseItem.CreateUserMessageItem([ResponseContentPart.CreateInputTextPart(caption), .. images]));
    }

    public void ReplaceImages(string text) =>
        _placesOfImages.ForEach(place => _items[place] = ResponseItem.CreateUserMessageItem(text));

    public async Task<ModelReply> AskAsync(bool mayCallTools, CancellationToken cancellation)
    {
        var reply = await model.RespondAsync(Request(mayCallTools), cancellation);
        // Reasoning that led to nothing would be refused when it is sent back.
        if (reply.OutputItems.Any(item => item is not ReasoningResponseItem))
            _items.AddRange(reply.OutputItems);
        var calls = reply
            .OutputItems.OfType<FunctionCallResponseItem>()
            .Select(call => new ToolCall(call.CallId, call.FunctionName, call.FunctionArguments?.ToString() ?? ""));
        var usage = reply.Usage is null ? default : LooseJson.Parse(ModelReaderWriter.Write(reply.Usage));
        var isCutOff = reply.Status == ResponseStatus.Incomplete;
        return new ModelReply(reply.GetOutputText()?.Trim() ?? "", [.. calls], Tokens.OfOpenAi(usage), isCutOff);
    }

    private CreateResponseOptions Request(bool mayCallTools)
    {
        var request = new CreateResponseOptions
        {
            Model = model.Endpoint.Model,
            Instructions = instructions,
            StoredOutputEnabled = false,
            IncludedProperties = { IncludedResponseProperty.ReasoningEncryptedContent },
            ToolChoice = mayCallTools ? null : ResponseToolChoice.CreateNoneChoice(),
            ReasoningOptions = effort is null ? null : new() { ReasoningEffortLevel = new ResponseReasoningEffortLevel(effort) },
        };
        // Strict mode would make every argument a required one.
        foreach (var tool in ToolDeclaration.All)
            request.Tools.Add(
                ResponseTool.CreateFunctionTool(tool.Name, tool.Parameters, strictModeEnabled: false, tool.Description)
            );
        foreach (var item in _items)
            request.InputItems.Add(item);
        return request;
    }
}
