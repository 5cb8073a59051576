using CloneBench.Authoring.Recorder;
using CloneBench.Capture;
using CloneBench.Common;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Recorder;

[Trait("Tier", "Quick")]
public class RedactionTests
{
    [Fact]
    public void A_password_in_an_alternative_becomes_the_same_variable()
    {
        var screenplay = Without(
            "hunter22",
            """
            { "do": "fill", "target": { "name": "A" }, "value": "hunter22", "or": { "do": "fill", "target": { "name": "B" }, "value": "hunter22" } }
            """
        );

        Assert.DoesNotContain("hunter22", Json.Format(screenplay));
        Assert.Equal(["CLONEBENCH_PASSWORD"], screenplay.Variables());
    }

    [Fact]
    public void A_password_that_is_a_common_word_spoils_no_path_and_no_target()
    {
        var actions = Without(
            "admin",
            """{ "do": "goto", "url": "/admin?p=admin" }, { "do": "click", "target": { "name": "admin area" } }"""
        )
            .Steps[0]
            .Actions!;

        Assert.Equal(("/admin?p=REDACTED", "admin area"), (actions[0].Url, actions[1].Target!.Name));
    }

    [Theory]
    [InlineData("redirect_to", "%2Fshop%2Forders")]
    [InlineData("redirect_to", "%252Fshop%252Forders")]
    [InlineData("next", "\"/shop/orders\"")]
    [InlineData("next", "shop/orders")]
    [InlineData("auth_return", "/shop/orders")]
    [InlineData("session_next", "http%3A%2F%2Fshop.example%2Fshop%2Forders")]
    [InlineData("auth", """{"next":"/shop/orders"}""")]
    public void A_path_in_a_cookie_is_no_secret(string name, string value)
    {
        const string Address = "http://shop.example/shop/orders/list.html";
        var secrets = new SessionSecrets();

        secrets.AddCookie(name, value, httpOnly: true);

        Assert.Equal(Address, secrets.Remove(Address));
    }

    [Theory]
    [InlineData("%2FkT9xQZ2mV7bLr4WcY8nAA%3D%3D", "/kT9xQZ2mV7bLr4WcY8nAA==")]
    [InlineData("%2Freset%3Ftoken%3D4f9a1b7c2d3e5a6b", "4f9a1b7c2d3e5a6b")]
    public void A_token_that_only_looks_like_a_path_or_lies_in_one_is_still_a_secret(string cookie, string token)
    {
        var secrets = new SessionSecrets();

        secrets.AddCookie("id", cookie, httpOnly: true);

        Assert.Equal(SessionSecrets.StandIn, secrets.Remove(token));
    }

    [Fact]
    public void A_secret_is_taken_out_of_the_text_near_a_target()
    {
        var screenplay = Without("4f9a1b7c2d3e", """{ "do": "click", "target": { "name": "Copy", "near": "4f9a1b7c2d3e" } }""");

        Assert.DoesNotContain("4f9a1b7c2d3e", Json.Format(screenplay));
    }

    private static CloneBench.Recordings.Screenplay Without(string password, string actions)
    {
        var secrets = new SessionSecrets();
        secrets.Add(password);
        return Engine.Script($$"""{ "steps": [{ "type": "action", "actions": [{{actions}}] }] }""").Without(secrets);
    }
}
