using CloneBench.Agents.Definitions;
using CloneBench.Agents.Workspaces;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Agents.Gateway;

/// <summary>Which log-in the user's variables choose. Nothing here connects to anything.</summary>
[Trait("Tier", "Quick")]
public sealed class LoginTests
{
    [Theory]
    [InlineData("claude", "ANTHROPIC_API_KEY=k AWS_BEARER_TOKEN_BEDROCK=k", "API key", "https://api.anthropic.com/")]
    [InlineData(
        "claude",
        "AWS_BEARER_TOKEN_BEDROCK=k",
        "Amazon Bedrock, API key",
        "https://bedrock-runtime.us-east-1.amazonaws.com/"
    )]
    [InlineData(
        "claude",
        "ANTHROPIC_API_KEY=k CLAUDE_CODE_USE_BEDROCK=1 AWS_ACCESS_KEY_ID=i AWS_SECRET_ACCESS_KEY=k AWS_DEFAULT_REGION=eu-west-3",
        "Amazon Bedrock, AWS keys",
        "https://bedrock-runtime.eu-west-3.amazonaws.com/"
    )]
    [InlineData(
        "claude",
        "GOOGLE_APPLICATION_CREDENTIALS=f ANTHROPIC_VERTEX_PROJECT_ID=p",
        "Vertex AI",
        "https://aiplatform.googleapis.com/v1"
    )]
    [InlineData(
        "claude",
        "ANTHROPIC_FOUNDRY_AUTH_TOKEN=k ANTHROPIC_FOUNDRY_RESOURCE=larder",
        "Microsoft Foundry",
        "https://larder.services.ai.azure.com/anthropic"
    )]
    [InlineData("codex", "OPENAI_API_KEY=k CODEX_API_KEY=k", "Codex's API key", "https://api.openai.com/v1")]
    [InlineData(
        "codex",
        "OPENAI_API_KEY=k OPENAI_BASE_URL=https://other.test CODEX_AUTH_FILE=f",
        "ChatGPT subscription",
        "https://chatgpt.com/backend-api/codex"
    )]
    [InlineData(
        "gemini",
        "GOOGLE_APPLICATION_CREDENTIALS=f GOOGLE_CLOUD_PROJECT=p GOOGLE_CLOUD_LOCATION=eu",
        "Vertex AI",
        "https://aiplatform.eu.rep.googleapis.com/"
    )]
    public void The_variables_choose_a_login_and_its_address(string agent, string variables, string name, string endpoint)
    {
        var login = AccessOf(agent, variables).Login;

        Assert.Equal((name, endpoint), (login.Name, login.Endpoint?.AbsoluteUri));
    }

    [Theory]
    [InlineData("claude", "", "There is no key. Set ANTHROPIC_API_KEY or ")]
    [InlineData("claude", "AWS_BEARER_TOKEN_BEDROCK=k CLAUDE_CODE_USE_BEDROCK=0", "There is no key.")]
    [InlineData(
        "claude",
        "ANTHROPIC_API_KEY=k CLAUDE_CODE_USE_VERTEX=1",
        "Set ANTHROPIC_VERTEX_PROJECT_ID with GOOGLE_APPLICATION_"
    )]
    [InlineData("claude", "ANTHROPIC_FOUNDRY_API_KEY=k", "with ANTHROPIC_FOUNDRY_RESOURCE, or")]
    [InlineData("claude", "ANTHROPIC_API_KEY=k ANTHROPIC_BASE_URL=ftp://x", "ANTHROPIC_BASE_URL must be an address")]
    [InlineData("claude", "ANTHROPIC_API_KEY=k ANTHROPIC_CUSTOM_HEADERS=team", "must have one header on each line")]
    [InlineData("claude", "ANTHROPIC_API_KEY=two\nlines", "has a line break")]
    [InlineData("codex", "CODEX_AUTH_FILE=/no/auth.json", "/no/auth.json does not exist")]
    public void A_login_that_is_not_whole_says_what_to_set(string agent, string variables, string message) =>
        Assert.Contains(message, Assert.Throws<CloneBenchException>(AccessOf(agent, variables).Login.Require).Message);

    [Theory]
    [InlineData("codex", "CODEX_AUTH_FILE=FILE", """{ "OPENAI_API_KEY": "k" }""", "holds no subscription's access token")]
    [InlineData("gemini", "GOOGLE_CLOUD_PROJECT=p GOOGLE_APPLICATION_CREDENTIALS=FILE", "[]", "is not a credential file")]
    [InlineData(
        "gemini",
        "GOOGLE_CLOUD_PROJECT=p GOOGLE_APPLICATION_CREDENTIALS=FILE",
        """{ "type": "service_account", "client_email": "a@b.test", "private_key": "cut off" }""",
        "is not a credential file"
    )]
    public void A_file_that_is_not_a_credential_is_named(string agent, string variables, string contents, string message)
    {
        using var temp = new TempFolder();
        var login = AccessOf(agent, variables, temp.Write("login.json", contents)).Login;

        Assert.StartsWith($"{temp["login.json"]} {message}", Assert.Throws<CloneBenchException>(login.Require).Message);
    }

    [Fact]
    public void The_agent_gets_no_key_or_header_of_the_chosen_login_or_of_any_other()
    {
        var access = AccessOf(
            "claude",
            "ANTHROPIC_API_KEY=secret-1 AWS_BEARER_TOKEN_BEDROCK=secret-2 ANTHROPIC_CUSTOM_HEADERS=X-Key:secret-3"
        );

        access.RouteThrough(new Uri("http://127.0.0.1:1"));

        Assert.Equal(["ANTHROPIC_API_KEY", "ANTHROPIC_BASE_URL"], access.Passed.Keys.Order());
        Assert.DoesNotContain("secret", string.Concat(access.Passed.Values));
        Assert.Equal("http://127.0.0.1:1", access.Passed["ANTHROPIC_BASE_URL"]);
    }

    [Fact]
    public void Doctor_is_told_the_login_its_variable_and_its_host_but_not_its_key() =>
        Assert.Equal(
            "Log-in: Amazon Bedrock, API key, from AWS_BEARER_TOKEN_BEDROCK, at bedrock-runtime.eu-west-3.amazonaws.com.",
            AccessOf("claude", "AWS_BEARER_TOKEN_BEDROCK=secret AWS_REGION=eu-west-3").Login.Describe()
        );

    private static AgentAccess AccessOf(string agent, string variables, string file = "")
    {
        var set = variables
            .Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(pair => pair.Split('='))
            .ToDictionary(pair => pair[0], pair => pair[1] == "FILE" ? file : pair[1]);
        return new AgentAccess(AgentCatalog.Find(agent), set.GetValueOrDefault);
    }
}
