using System.Text.Json;
using CloneBench.Common;

namespace CloneBench.Agents.Definitions;

/// <summary>Reads an entry of an agent file's <c>logins</c>.</summary>
internal static class LoginReader
{
    public static LoginDefinition Read(JsonElement entry, string place)
    {
        var fields = new JsonFields(entry, place);
        var name = fields.Text("name");
        var login = new LoginDefinition
        {
            Name = name ?? "",
            Switch = fields.Text("switch"),
            Keys = fields.Texts("keys"),
            Needs = fields.Texts("needs"),
            File = fields.Text("file"),
            Signer = fields.Choice<Signer>("signer", "signer"),
            StandIn = fields.Text("stand_in"),
            Endpoint = fields.Text("endpoint"),
            Env = fields.Variables("env"),
        };
        fields.RejectOthers();
        if (name is null)
            throw fields.Error("\"name\" is missing.");
        if (login.Signer is Signer.Google or Signer.Subscription != login.File is not null)
            throw fields.Error("\"file\" goes with the signers \"google\" and \"subscription\", and they need it.");
        if (login.File is null && login.Keys.Count == 0)
            throw fields.Error("it needs \"keys\" or a \"file\".");
        if (login.Signer is not null && login.StandIn is null)
            throw fields.Error("a \"signer\" needs \"stand_in\": the variable from which the agent reads its key.");
        CheckPlaceholders(fields, login);
        return login;
    }

    private static void CheckPlaceholders(JsonFields fields, LoginDefinition login)
    {
        var known = login.Needs.ToList();
        foreach (var (name, template) in login.Env)
        {
            if (Template.NamesIn(template).Except(known).FirstOrDefault() is { } unknown)
                throw fields.Error($"the placeholder \"{unknown}\" is not in \"needs\", or earlier in \"env\".");
            known.Add(name);
        }
    }
}
