using CloneBench.Agents.Definitions;
using CloneBench.Agents.Host;
using CloneBench.Agents.Transcripts;
using CloneBench.Authoring.Llm;
using CloneBench.Common;

namespace CloneBench.Agents.BuiltIn.ToolLoop;

/// <summary>
/// The <c>openai</c> agent. Messages are only ever added, which keeps the vendor's cache warm. When they grow long, the model
/// writes notes and begins again from those. After an error that it cannot work around, its next turn begins from the store.
/// </summary>
internal sealed class Conversation(
    ModelClient model,
    Toolbox tools,
    SessionStore store,
    ToolLoopSettings settings,
    Action<string> say
)
{
    private const int MaxImages = 16;
    private const string ImagesLeftOut =
        "The images of these calls are left out, because your API did not take them. Work from the text.";

    // Estimates on the high side, for what the API has not counted yet.
    private const int CharactersPerToken = 3;
    private const int TokensPerImage = 2000;

    private IModelSession _session = null!;
    private ModelApi _api = settings.Api ?? ToolLoopSettings.LikelyApiFor(model.Endpoint.Model);
    private bool _isApiSettled = settings.Api is not null;
    private long _tokenLimit = settings.ContextTokens;

    /// <summary>Null until the API has accepted or refused an image.</summary>
    private bool? _takesImages;

    // Of the current session.
    private long _tokens;
    private bool _hasReplied;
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
            Begin(system, task);
            try
            {
                do working = await StepAsync(cancellation);
                while (working && _tokens < _tokenLimit && _images < MaxImages);
                await WriteNotesAsync(cancellation);
            }
            catch (CloneBenchException error) when (!_isApiSettled && ApiErrors.IsWrongApi(error))
            {
                say($"{error.Message} Trying the other API.");
                _api = _api == ModelApi.Chat ? ModelApi.Responses : ModelApi.Chat;
                _isApiSettled = true;
            }
            catch (CloneBenchException error) when (_hasReplied && ApiErrors.IsContextFull(error))
            {
                // The model's context is smaller than the limit, so from now on the notes are asked for while there is room.
                say("The model's context is full. Going on from the notes and the list of steps.");
                _tokenLimit = Math.Min(_tokenLimit, _tokens * 2 / 3);
            }
        }
    }

    private void Begin(string system, string task)
    {
        var opening = task;
        if (store.Notes is { Length: > 0 } notes)
            opening += $"\n\nYour notes from the work so far:\n\n{notes}";
        if (store.StepsSinceNotes is { Length: > 0 } steps)
            opening += $"\n\nYour last conversation ended before you could write notes. Its latest steps were:\n\n{steps}";

        _session =
            _api == ModelApi.Responses
                ? new ResponsesSession(model, system, settings.Effort)
                : new ChatSession(model, system, settings.Effort);
        _session.AddUserText(opening);
        _tokens = (system.Length + opening.Length) / CharactersPerToken;
        _images = 0;
        _hasReplied = false;
        store.AddMessage(Speaker.System, system);
        store.AddMessage(Speaker.User, opening);
    }

    /// <summary>Says whether the model called a tool.</summary>
    private async Task<bool> StepAsync(CancellationToken cancellation)
    {
        var reply = await AskAsync(mayCallTools: true, cancellation);
        List<byte[]> images = [];
        foreach (var call in reply.Calls)
        {
            say($"{call.Name} {PlainText.Shorten(call.Arguments, 300)}");
            var answer = await tools.CallAsync(call.Name, call.Arguments, cancellation);
            _session.AddToolResult(call.Id, answer.Text.Length > 0 ? answer.Text : "It is empty.");
            _tokens += (call.Arguments.Length + answer.Text.Length) / CharactersPerToken;
            store.AddToolResult(call, answer.Text);
            images.AddRange(answer.Images);
        }

        if (images.Count > 0)
            Show(images);
        return reply.Calls.Count > 0;
    }

    private void Show(List<byte[]> images)
    {
        if (_takesImages == false)
        {
            _session.AddUserText(ImagesLeftOut);
            return;
        }

        _session.AddImages("The images of these calls:", images);
        _images += images.Count;
        _tokens += images.Count * TokensPerImage;
    }

    /// <summary>Notes that are empty or cut off would lose what the old ones say, so the old ones stay then.</summary>
    private async Task WriteNotesAsync(CancellationToken cancellation)
    {
        var request = BuiltInFiles.Text("agents/openai/notes-request.md");
        _session.AddUserText(request);
        store.AddMessage(Speaker.User, request);
        if (await AskAsync(mayCallTools: false, cancellation) is { Text.Length: > 0, IsCutOff: false } reply)
            store.SaveNotes(reply.Text);
    }

    private async Task<ModelReply> AskAsync(bool mayCallTools, CancellationToken cancellation)
    {
        ModelReply reply;
        try
        {
            reply = await _session.AskAsync(mayCallTools, cancellation);
            if (_images > 0)
                _takesImages = true;
        }
        catch (CloneBenchException error) when (MayBeAboutImages(error))
        {
            say($"{error.Message} Trying again without the images.");
            _session.ReplaceImages(ImagesLeftOut);
            _images = 0;
            reply = await _session.AskAsync(mayCallTools, cancellation);
            // A model that has taken images before refused only these.
            _takesImages ??= false;
        }

        _isApiSettled = _hasReplied = true;
        _tokens = reply.Tokens.Total > 0 ? reply.Tokens.Total : _tokens + reply.Text.Length / CharactersPerToken;
        store.AddReply(reply);
        if (reply.Text.Length > 0)
            say(reply.Text);
        return reply;
    }

    private bool MayBeAboutImages(CloneBenchException error) =>
        _images > 0 && !ApiErrors.IsContextFull(error) && (ApiErrors.MentionsImages(error) || ApiErrors.IsBadRequest(error));
}
