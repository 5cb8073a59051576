using System.Text.Json;
using CloneBench.Agents.BuiltIn.ToolLoop;
using CloneBench.Agents.BuiltIn.Tools;
using CloneBench.Agents.Host;
using CloneBench.Agents.Transcripts;
using CloneBench.Authoring.Llm;
using CloneBench.Tests.Support;
using Microsoft.AspNetCore.Http;
using static CloneBench.Tests.Agents.ToolLoopTests;
using static CloneBench.Tests.Support.ScriptedModel;

namespace CloneBench.Tests.Agents;

/// <summary>The <c>openai</c> agent on either API, and against the refusals that real servers give.</summary>
public sealed class ToolLoopRecoveryTests : IDisposable
{
    private const string CurrentModel = "gpt-6.2-sol";

    private static readonly object Screenshot = new { path = Repository.PathOf("recordings/chat/screenshots/0/screenshot.png") };
    private static readonly RequestDelegate WritesHeader = Calls("write_file", new { path = "header.css", content = "h1 {}" });

    private readonly TempFolder _temp = new();

    private SessionStore Store => new(_temp.Root, CurrentModel);

    public void Dispose() => _temp.Dispose();

    [Fact]
    public async Task A_model_of_OpenAI_is_asked_over_Responses_with_its_effort_and_gets_its_reasoning_back()
    {
        var reasoning = new
        {
            type = "reasoning",
            id = "rs_1",
            summary = Array.Empty<string>(),
            encrypted_content = "sealed",
        };
        var call = new
        {
            type = "function_call",
            id = "fc_1",
            call_id = "call_1",
            name = "look",
            arguments = JsonSerializer.Serialize(Screenshot),
        };
        await using var model = await StartAsync(
            Responds(reasoning, call),
            Responds(Message("Finished.")),
            Responds(Message("Notes."))
        );
        model.ApiPath = "/v1/responses";

        await ConverseAsync(model, CurrentModel, new() { Effort = "xhigh" });

        var (second, last) = (model.Requests.ElementAt(1), model.Requests.Last());
        var input = second.Field("input").Items().ToList();
        Assert.Equal(
            ["message", "reasoning", "function_call", "function_call_output", "message"],
            input.Select(item => item.Field("type").Text())
        );
        Assert.Equal(("sealed", "call_1"), (input[1].Field("encrypted_content").Text(), input[3].Field("call_id").Text()));
        Assert.StartsWith("data:image/png;base64,", input[4].Field("content")[1].Field("image_url").Text());
        Assert.Equal(("xhigh", false), (second.Field("reasoning").Field("effort").Text(), second.Field("store").GetBoolean()));
        Assert.Contains("The rules", second.Field("instructions").Text());
        Assert.Equal("none", last.Field("tool_choice").Text());
        Assert.Equal("Notes.", Store.Notes);
        Assert.Equal(
            new Tokens
            {
                UncachedInput = 300,
                CachedInput = 1800,
                CacheWrite = 900,
                Output = 150,
                Reasoning = 60,
            },
            CountedTokens()
        );
    }

    [Fact]
    public async Task A_server_without_Responses_is_asked_over_chat_completions()
    {
        await using var model = await StartAsync(Says("Finished."), Says("Notes."));

        await ConverseAsync(model, CurrentModel, new() { Effort = "low" });

        Assert.Equal("low", model.Requests.Last().Field("reasoning_effort").Text());
        Assert.Equal("Notes.", Store.Notes);
        Assert.Equal(new Tokens { UncachedInput = 20, Output = 10 }, CountedTokens());
    }

    [Fact]
    public async Task A_model_under_another_name_moves_to_Responses_when_it_is_told_to()
    {
        ScriptedModel? model = null;
        Task Refuses(HttpContext http)
        {
            model!.ApiPath = "/v1/responses";
            return Fails(400, "Function tools with reasoning_effort are not supported. To use them, use /v1/responses.")(http);
        }

        await using var started = model = await StartAsync(Refuses, Responds(Message("Finished.")), Responds(Message("Notes.")));

        await ConverseAsync(model, "my-deployment");

        Assert.Equal("Notes.", Store.Notes);
    }

    [Fact]
    public async Task After_an_API_error_the_next_turn_has_the_notes_and_the_steps_since()
    {
        Store.SaveNotes("The footer is done.");
        await using var model = await StartAsync(
            WritesHeader,
            Fails(500, "The server had an error."),
            Says("Finished."),
            Says("New notes.")
        );

        await Assert.ThrowsAsync<CloneBenchException>(() => ConverseAsync(model));
        await ConverseAsync(model);

        Assert.Matches("(?s)The footer is done.*write_file.*header.css.*Written", OpeningOf(model.Requests.ElementAt(2)));
        Assert.Equal(("New notes.", ""), (Store.Notes, Store.StepsSinceNotes));
    }

    [Theory]
    [InlineData(400, "Your input exceeds the context window of this model.")]
    [InlineData(400, "This model's maximum context length is 8192 tokens.")]
    [InlineData(500, "the request exceeds the available context size")]
    [InlineData(413, "Request too large")]
    public async Task A_full_context_starts_a_new_conversation_in_the_same_turn(int status, string message)
    {
        Store.SaveNotes("The footer is done.");
        await using var model = await StartAsync(WritesHeader, Fails(status, message), Says("Finished."), Says("New notes."));

        await ConverseAsync(model);

        var restart = model.Requests.ElementAt(2);
        Assert.Equal(2, restart.Field("messages").GetArrayLength());
        Assert.Matches("(?s)The footer is done.*header.css", OpeningOf(restart));
    }

    [Fact]
    public async Task A_context_too_small_for_the_task_itself_is_an_error_and_no_endless_loop()
    {
        await using var model = await StartAsync(Fails(400, "This model's maximum context length is 100 tokens."));

        var error = await Assert.ThrowsAsync<CloneBenchException>(() => ConverseAsync(model));

        Assert.Contains("maximum context length", error.Message);
        Assert.Single(model.Requests);
    }

    [Theory]
    [InlineData(400, "Invalid content type. image_url is only supported by certain models.")]
    [InlineData(404, "No endpoints found that support image input")]
    [InlineData(422, "messages[4].content: Input should be a valid string")]
    public async Task A_model_that_takes_no_images_goes_on_with_text_and_is_sent_no_more(int status, string message)
    {
        var looks = Calls("look", Screenshot);
        await using var model = await StartAsync(looks, Fails(status, message), looks, Says("Finished."), Says("Notes."));

        await ConverseAsync(model);

        Assert.Equal(
            [false, true, false, false, false],
            model.Requests.Select(request => request.GetRawText().Contains("base64"))
        );
        Assert.Equal("Notes.", Store.Notes);
    }

    [Fact]
    public async Task Notes_that_are_cut_off_do_not_replace_the_old_ones()
    {
        Store.SaveNotes("The footer is done.");
        await using var model = await StartAsync(WritesHeader, Says("Finished."), Says("The fo", finishReason: "length"));

        await ConverseAsync(model);

        Assert.Equal("The footer is done.", Store.Notes);
        Assert.Contains("header.css", Store.StepsSinceNotes);
    }

    private static string OpeningOf(JsonElement request) => request.Field("messages")[1].Field("content").Words();

    private static object Message(string text) =>
        new
        {
            type = "message",
            id = "msg_1",
            role = "assistant",
            status = "completed",
            content = new[]
            {
                new
                {
                    type = "output_text",
                    text,
                    annotations = Array.Empty<string>(),
                },
            },
        };

    private static RequestDelegate Responds(params object[] output)
    {
        var usage = JsonElement.Parse(
            """
            { "input_tokens": 1000, "input_tokens_details": { "cached_tokens": 600, "cache_write_tokens": 300 },
              "output_tokens": 50, "output_tokens_details": { "reasoning_tokens": 20 }, "total_tokens": 1050 }
            """
        );
        return http =>
            http.Response.WriteAsJsonAsync(
                new
                {
                    id = "resp_1",
                    @object = "response",
                    status = "completed",
                    output,
                    usage,
                }
            );
    }

    private Tokens CountedTokens()
    {
        var written = new TranscriptSet(new UntrustedFolder(_temp.Root), TranscriptFormat.Clonebench);
        written.CatchUp();
        return Usage.Of(written.Transcripts.Select(file => file.Transcript)).Tokens;
    }

    private async Task ConverseAsync(ScriptedModel server, string model = "scripted", ToolLoopSettings? settings = null)
    {
        await using var visual = new VisualTools(new TestOptions { ReportDirectory = _temp["reports"] });
        var client = new ModelClient(server.Endpoint with { Model = model }, retries: 0);
        var conversation = new Conversation(client, new Toolbox(_temp.Root, visual), Store, settings ?? new(), _ => { });
        await conversation.RunAsync("The rules", "The task", CancellationToken.None);
    }
}
