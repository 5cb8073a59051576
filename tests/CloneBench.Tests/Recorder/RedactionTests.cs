using CloneBench.Authoring.Recorder.Redacting;
using CloneBench.Capture;
using CloneBench.Common;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Recorder;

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

    private static CloneBench.Recordings.Screenplay Without(string password, string actions)
    {
        var secrets = new SessionSecrets();
        secrets.Add(password);
        return Engine.Script($$"""{ "steps": [{ "type": "action", "actions": [{{actions}}] }] }""").Without(secrets);
    }
}
