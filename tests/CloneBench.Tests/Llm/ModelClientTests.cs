using CloneBench.Authoring.Llm;
using Microsoft.AspNetCore.Http;
using static CloneBench.Tests.Support.ScriptedModel;

namespace CloneBench.Tests.Llm;

public class ModelClientTests
{
    [Fact]
    public async Task A_rate_limit_is_waited_out()
    {
        await using var model = await StartAsync(Fails(429, "Slow down."), Says(" Hello. "));

        Assert.Equal("Hello.", await AskAsync(new ModelClient(model.Endpoint)));
        Assert.Equal(2, model.Requests.Count);
    }

    [Fact]
    public async Task Retries_have_an_end()
    {
        await using var model = await StartAsync(Fails(429, "Slow down."), Fails(429, "Out of quota."), Says("Too late."));

        var error = await FailureAsync(new ModelClient(model.Endpoint, retries: 1));

        Assert.EndsWith("(HTTP 429). Out of quota.", error.Message);
        Assert.Equal(2, model.Requests.Count);
    }

    [Fact]
    public async Task A_refused_key_is_not_tried_again_and_its_variable_is_named()
    {
        await using var model = await StartAsync(Says("Hello."));

        var error = await FailureAsync(new ModelClient(model.Endpoint with { Key = "sk-wrong" }));

        Assert.EndsWith("refused the key (HTTP 401). Check OPENAI_API_KEY.", error.Message);
        Assert.True(ModelClient.IsKeyRefused(error));
        Assert.Single(model.Requests);
    }

    [Fact]
    public async Task A_reply_that_is_no_answer_says_what_it_was()
    {
        (RequestDelegate Reply, string Message)[] cases =
        [
            (Says(null, refusal: "I cannot help."), "refused: I cannot help."),
            (Says("Half", "content_filter"), "content filter"),
            (Says("Half a sent", "length"), "was cut off"),
            (Says(" "), "gave an empty reply"),
            (Says(null), "gave an empty reply"),
            (Fails(400, $"Bad header {Key}."), "answered HTTP 400. Bad header [key]."),
            (http => http.Response.WriteAsync("<html>Welcome</html>"), "something other than a model's reply"),
            (http => http.Response.WriteAsync("""{ "choices": [{ "mess"""), "something other than a model's reply"),
            (http => http.Response.WriteAsync("""{ "choices": [] }"""), "something other than a model's reply"),
        ];
        await using var model = await StartAsync([.. cases.Select(one => one.Reply)]);

        foreach (var (_, message) in cases)
            Assert.Contains(message, (await FailureAsync(new ModelClient(model.Endpoint))).Message);
    }

    [Fact]
    public async Task A_server_that_hangs_or_is_down_fails_in_bounded_time()
    {
        var model = await StartAsync(http => Task.Delay(Timeout.Infinite, http.RequestAborted));
        var endpoint = model.Endpoint;

        Assert.EndsWith(
            "gave no answer in 0.5 s.",
            (await FailureAsync(new ModelClient(endpoint, TimeSpan.FromSeconds(0.5), retries: 0))).Message
        );
        await model.DisposeAsync();
        Assert.Contains("cannot be reached", (await FailureAsync(new ModelClient(endpoint, retries: 1))).Message);
    }

    [Fact]
    public void A_gemini_key_alone_selects_gemini_and_goes_nowhere_else()
    {
        Dictionary<string, string> variables = new() { ["GEMINI_API_KEY"] = "g", ["OPENAI_BASE_URL"] = "localhost:9/v1" };

        Assert.Null(ModelEndpoint.From(_ => null));
        Assert.Equal("generativelanguage.googleapis.com", ModelEndpoint.From(variables.GetValueOrDefault)!.Url.Host);
        (variables["OPENAI_API_KEY"], variables["CLONEBENCH_MODEL"]) = ("o", "mine");
        Assert.Equal(
            new ModelEndpoint(new Uri("http://localhost:9/v1"), "mine", "o", "OPENAI_API_KEY"),
            ModelEndpoint.From(variables.GetValueOrDefault)
        );
    }

    private static Task<string> AskAsync(ModelClient client) =>
        client.AskAsync("Be brief.", ["Say hello."], CancellationToken.None);

    private static Task<CloneBenchException> FailureAsync(ModelClient client) =>
        Assert.ThrowsAsync<CloneBenchException>(() => AskAsync(client));
}
