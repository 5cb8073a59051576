using System.Security.Cryptography;
using System.Text.Json;
using CloneBench.Agents.Host;
using CloneBench.Agents.TrialData;
using CloneBench.Tests.Agents.Support;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Agents;

/// <summary>Each log-in with its real CLI: a call is answered and counted, and the secret stays outside the sandbox.</summary>
public sealed class RealCliLoginTests : IAsyncLifetime
{
    private const string Secret = "dummy-secret-0123456789";
    private const string Url = Offline.Url;

    private BenchRig _rig = null!;

    public async Task InitializeAsync() => _rig = await BenchRig.WithoutAPageAsync();

    public Task DisposeAsync()
    {
        _rig.Dispose();
        return Task.CompletedTask;
    }

    [Fact]
    public async Task Claude_reaches_Bedrock_with_only_its_bearer_token()
    {
        var call = await CallAsync("claude", [$"AWS_BEARER_TOKEN_BEDROCK={Secret}", $"ANTHROPIC_BEDROCK_BASE_URL={Url}"]);

        Assert.Matches(@"^/model/(us|global)\.anthropic\.claude-opus-[^/]+/invoke-with-response-stream$", call.Target);
        Assert.Equal($"Bearer {Secret}", call.Headers["authorization"]);
    }

    [Fact]
    public async Task Claude_reaches_Bedrock_with_AWS_keys_signed_as_the_AWS_SDK_signs()
    {
        string[] keys = ["AWS_ACCESS_KEY_ID=AKIDEXAMPLE", $"AWS_SECRET_ACCESS_KEY=not/{Secret}", $"AWS_SESSION_TOKEN={Secret}"];

        var call = await CallAsync(
            "claude",
            [.. keys, "AWS_REGION=eu-west-3", $"ANTHROPIC_BEDROCK_BASE_URL={Url}"],
            "--model=arn:aws:bedrock:eu-west-3:1:inference-profile/eu.anthropic.claude-opus-4-5-20251101-v1:0"
        );

        var script = Repository.PathOf("tests/CloneBench.Tests/Agents/Support/sign-for-aws.cjs");
        var request = _rig.Temp.Write("request.json", JsonSerializer.Serialize(call));
        var sdk = await CliWrap
            .Cli.Wrap("node")
            .WithArguments([script, request, "AKIDEXAMPLE", $"not/{Secret}", "eu-west-3"])
            .RunAsync();
        Assert.Equal(sdk.Exited(0).StandardOutput.Trim(), call.Headers["authorization"]);
    }

    [Fact]
    public async Task Claude_reaches_Vertex_with_a_service_account()
    {
        var call = await CallAsync(
            "claude",
            [ServiceAccount(), "ANTHROPIC_VERTEX_PROJECT_ID=larder", $"ANTHROPIC_VERTEX_BASE_URL={Url}/v1"]
        );

        Assert.StartsWith("/v1/projects/larder/locations/global/publishers/anthropic/models/claude-", call.Target);
        Assert.Equal($"Bearer {Secret}", call.Headers["authorization"]);
    }

    [Fact]
    public async Task Claude_reaches_Foundry_with_custom_headers()
    {
        string[] foundry = [$"ANTHROPIC_FOUNDRY_API_KEY={Secret}", $"ANTHROPIC_FOUNDRY_BASE_URL={Url}"];

        var call = await CallAsync("claude", [.. foundry, $"ANTHROPIC_CUSTOM_HEADERS=X-Team: a, b\nX-Proxy-Key: {Secret}"]);

        Assert.Equal((Secret, Secret, "a, b"), (call.Headers["x-api-key"], call.Headers["x-proxy-key"], call.Headers["x-team"]));
    }

    [Fact]
    public async Task Claude_uses_a_subscriptions_file()
    {
        var file = _rig.Temp.Write("user/credentials.json", $$"""{ "claudeAiOauth": { "accessToken": "{{Secret}}" } }""");

        var call = await CallAsync("claude", [$"CLAUDE_CREDENTIALS_FILE={file}"]);

        Assert.Equal($"Bearer {Secret}", call.Headers["authorization"]);
        Assert.Contains("oauth", call.Headers["anthropic-beta"]);
    }

    [Fact]
    public async Task Codex_uses_its_own_variable_for_the_key()
    {
        var call = await CallAsync("codex", [$"CODEX_API_KEY={Secret}"]);

        Assert.Equal($"Bearer {Secret}", call.Headers["authorization"]);
    }

    [Fact]
    public async Task Codex_uses_a_ChatGPT_subscription()
    {
        _rig.Temp.Write("user/auth.json", $$"""{ "tokens": { "access_token": "{{Secret}}", "account_id": "larder" } }""");

        var call = await CallAsync("codex", ["CODEX_AUTH_FILE=~/auth.json", $"CHATGPT_BASE_URL={Url}/v1"]);

        Assert.Equal(($"Bearer {Secret}", "larder"), (call.Headers["authorization"], call.Headers["chatgpt-account-id"]));
    }

    [Fact]
    public async Task Gemini_reaches_Vertex_with_an_API_key()
    {
        var call = await CallAsync(
            "gemini",
            ["GOOGLE_GENAI_USE_VERTEXAI=true", $"GOOGLE_API_KEY={Secret}", $"GOOGLE_VERTEX_BASE_URL={Url}"]
        );

        Assert.StartsWith("/v1beta1/publishers/google/models/gemini-", call.Target);
        Assert.Equal(Secret, call.Headers["x-goog-api-key"]);
    }

    [Fact]
    public async Task Gemini_reaches_Vertex_with_a_service_account()
    {
        var call = await CallAsync("gemini", [ServiceAccount(), "GOOGLE_CLOUD_PROJECT=larder", $"GOOGLE_VERTEX_BASE_URL={Url}"]);

        Assert.StartsWith("/v1beta1/projects/larder/locations/global/publishers/google/models/gemini-", call.Target);
        Assert.Equal(($"Bearer {Secret}", false), (call.Headers["authorization"], call.Headers.ContainsKey("x-goog-api-key")));
    }

    private string ServiceAccount()
    {
        using var rsa = RSA.Create();
        var account = new
        {
            type = "service_account",
            client_email = "bench@larder.test",
            private_key = rsa.ExportPkcs8PrivateKeyPem(),
            token_uri = $"{Url}/token",
        };
        return $"GOOGLE_APPLICATION_CREDENTIALS={_rig.Temp.Write("user/google.json", JsonSerializer.Serialize(account))}";
    }

    /// <summary>Runs an agent on its default model until a call has been answered, and returns that call.</summary>
    private async Task<ReceivedRequest> CallAsync(string agent, string[] variables, params string[] arguments)
    {
        var offline = new Offline(_rig.Temp);
        await using var model = await ScriptedVendors.StartAsync(offline.Socket, Secret, "touch ~/worked");
        var environments = "";
        bool HasWorked()
        {
            Assert.False(_rig.Result(agent)?.Turns > 1, "The agent stopped instead of running its command.");
            if (!model.IsPlayedOut || !(_rig.Result(agent)?.Tokens?.Total >= model.Sent.Total))
                return false;
            environments = string.Concat(_rig.AgentProcesses(agent).Select(id => JobProcesses.ReadProcFile(id, "environ")));
            return true;
        }

        await offline.RunUntilAsync(_rig, agent, variables, [.. _rig.Arguments(agent), .. arguments], HasWorked);

        var result = _rig.Result(agent)!;
        Assert.Equal((UsageSource.Gateway, model.Sent), (result.UsageSource, result.Tokens! with { Reasoning = 0 }));
        Assert.True(result.CostUsd > 0 && result.Refused is null, $"{result.CostUsd} {string.Join(' ', result.Refused ?? [])}");
        Assert.True(File.Exists(_rig.Folder(agent)["home/worked"]), _rig.Story(agent));
        Assert.Contains("clonebench-stand-in-", environments);
        Assert.DoesNotContain(Secret, environments);
        Assert.Empty(_rig.FilesHolding(Secret));
        return model.Received.First(request =>
            request.Body.StartsWith('{') && VendorWires.OffersTools(JsonElement.Parse(request.Body))
        );
    }
}
