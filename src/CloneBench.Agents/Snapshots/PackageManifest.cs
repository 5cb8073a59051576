using System.Text.Json;
using CloneBench.Agents.Transcripts;

namespace CloneBench.Agents.Snapshots;

/// <summary>What a package.json says about installing, building and starting a clone.</summary>
internal sealed class PackageManifest
{
    public const string FileName = "package.json";
    public const string LockFileName = "package-lock.json";

    private readonly JsonElement _fields;

    private PackageManifest(JsonElement fields) => _fields = fields;

    /// <summary>A package.json that does not parse counts as a build, which then fails and says why.</summary>
    public bool HasBuild => !_fields.IsObject() || Script("build") is not null;

    public bool HasPackages => Has("dependencies") || Has("devDependencies") || HasWorkspaces;

    public bool HasWorkspaces => Has("workspaces");

    public string? Main => _fields.Field("main").Text();

    /// <summary>Null if there is no such file.</summary>
    public static PackageManifest? Parse(byte[]? json) => json is null ? null : new(LooseJson.Parse(json));

    /// <summary>The one at the top of a tree.</summary>
    public static PackageManifest? Of(SourceTree tree) => Parse(tree.Find(FileName));

    public string? Script(string name) => _fields.Field("scripts").Field(name).Text();

    /// <summary>As in <c>cd client &amp;&amp; npm run build</c>.</summary>
    public bool ScriptsMention(string folder) =>
        Has("scripts") && _fields.Field("scripts").GetRawText().Contains(folder, StringComparison.Ordinal);

    private bool Has(string field) => _fields.Field(field).ValueKind != JsonValueKind.Undefined;
}
