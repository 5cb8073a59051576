using CloneBench.Agents.Definitions;
using CloneBench.Agents.Host;
using CloneBench.Agents.Transcripts;
using CloneBench.Authoring.Llm;
using CloneBench.Common;
using OpenAI.Chat;

namespace CloneBench.Agents.BuiltIn.ToolLoop;

/// <summary>
/// The <c>openai</c> agent. Messages are only ever added, which keeps the vendor's cache warm. When they fill
/// <paramref name="contextTokens"/>, the model writes notes and begins again from those.
/// </summary>
internal sealed class Conversation(ModelClient model, Toolbox tools, SessionStore diary, int contextTokens, Action<string> say)
{
    public const int DefaultContextTokens = 80_000;

    private const int MaxImages = 16;
    private const int MaxNotesLength = 12_000;

    // Estimates on the high side, for what the API has not counted yet.
    private const int CharactersPerToken = 3;
    private const int TokensPerImage = 2000;

    private readonly List<ChatMessage> _messages = [];
    private long _tokens;
    private int _images;

    /// <summary>Works until the model stops calling tools, and leaves notes for the next turn.</summary>
    public async Task RunAsync(string instructions, string task, CancellationToken cancellation)
    {
        var system = Template.Fill(
            BuiltInFiles.Text("agents/openai/system.md"),
            new Dictionary<string, string> { ["instructions"] = instructions }
        );
        for (var working = true; working; )
        {
            Begin(system, diary.Notes is { Length: > 0 } notes ? $"{task}\n\nYour notes from the work so far:\n\n{notes}" : task);
            do working = await StepAsync(cancellation);
            while (working && _tokens < contextTokens && _images < MaxImages);
            await HandOverAsync(cancellation);
        }
    }

    private static string TextOf(ChatCompletion reply) => string.Concat(reply.Content.Select(part => part.Text)).Trim();

    private void Begin(string system, string opening)
    {
        _messages.Clear();
        _messages.AddRange(new SystemChatMessage(system), new UserChatMessage(opening));
        (_tokens, _images) = ((system.Length + opening.Length) / CharactersPerToken, 0);
        diary.Said(Speaker.System, system);
        diary.Said(Speaker.User, opening);
    }

    /// <summary>Says whether the model called a tool.</summary>
    private async Task<bool> StepAsync(CancellationToken cancellation)
    {
        var reply = await AskAsync(null, cancellation);
        List<byte[]> images = [];
        foreach (var call in reply.ToolCalls)
        {
            var arguments = call.FunctionArguments?.ToString() ?? "";
            say($"{call.FunctionName} {PlainText.Shorten(arguments, 300)}");
            var answer = await tools.CallAsync(call.FunctionName, arguments, cancellation);
            _messages.Add(new ToolChatMessage(call.Id, answer.Text.Length > 0 ? answer.Text : "It is empty."));
            _tokens += (arguments.Length + answer.Text.Length) / CharactersPerToken + answer.Images.Count * TokensPerImage;
            diary.Answered(call.Id, answer.Text);
            images.AddRange(answer.Images);
        }

        // The API takes images from the user only.
        if (images.Count > 0)
            _messages.Add(
                new UserChatMessage([
                    ChatMessageContentPart.CreateTextPart("The images of these calls:"),
                    .. images.Select(ModelClient.Png),
                ])
            );
        _images += images.Count;
        return reply.ToolCalls.Count > 0;
    }

    private async Task HandOverAsync(CancellationToken cancellation)
    {
        var request = BuiltInFiles.Text("agents/openai/notes-request.md");
        _messages.Add(new UserChatMessage(request));
        diary.Said(Speaker.User, request);
        if (TextOf(await AskAsync(ChatToolChoice.CreateNoneChoice(), cancellation)) is { Length: > 0 } notes)
            diary.Notes = PlainText.Shorten(notes, MaxNotesLength);
    }

    private async Task<ChatCompletion> AskAsync(ChatToolChoice? choice, CancellationToken cancellation)
    {
        var options = new ChatCompletionOptions { ToolChoice = choice };
        foreach (var tool in Toolbox.Declarations)
            options.Tools.Add(tool);
        var reply = await model.CompleteAsync(_messages, options, cancellation);
        var text = TextOf(reply);
        diary.Replied(reply, text);
        if (text.Length > 0)
            say(text);
        // An empty message would be refused when it is sent back.
        if (text.Length > 0 || reply.ToolCalls.Count > 0)
            _messages.Add(new AssistantChatMessage(reply));
        _tokens = reply.Usage is { TotalTokenCount: > 0 } usage
            ? usage.TotalTokenCount
            : _tokens + text.Length / CharactersPerToken;
        return reply;
    }
}
