extern alias Tool;
using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using System.Text.RegularExpressions;
using CloneBench.Agents.Definitions;
using CloneBench.Agents.Exporting;
using CloneBench.Agents.Leaderboards;
using CloneBench.Agents.TrialData;
using CloneBench.Authoring.Exploring;
using CloneBench.Capture;
using CloneBench.Common;
using CloneBench.Recordings;
using CloneBench.Results;
using CloneBench.Tests.Support;
using Tool::CloneBench.Cli.Commands;

namespace CloneBench.Tests.Architecture;

/// <summary>
/// What users' programs rely on, besides the types in PublicAPI.Shipped.txt. Fixtures/released lists it. A release adds lines to
/// those lists, and nothing ever takes one out.
/// </summary>
[Trait("Tier", "Quick")]
public sealed partial class ReleasedSurfaceTests
{
    private static readonly string Folder = Repository.PathOf("tests/CloneBench.Tests/Fixtures/released");

    private static readonly JsonSerializerOptions Contracts = new(Json.Compact)
    {
        TypeInfoResolver = new DefaultJsonTypeInfoResolver(),
    };

    private static readonly Dictionary<string, Type> JsonFiles = new()
    {
        ["screenplay.json"] = typeof(Screenplay),
        ["styles.json"] = typeof(StyleSnapshot),
        ["summary.json"] = typeof(Summary),
        ["execution-log.json"] = typeof(ExecutionLog),
        ["findings.json"] = typeof(ExplorationReport),
        ["result.json"] = typeof(TrialResult),
        ["leaderboard.json"] = typeof(Leaderboard),
        ["cost-report.json"] = typeof(CostEntry),
        ["diff"] = typeof(DiffResult),
    };

    [Fact]
    public void Released_commands_and_flags_still_exist() => AssertHolds("commands", NamesIn(AllCommands.Create(), "clonebench"));

    [Fact]
    public void Released_json_fields_and_their_values_still_exist() =>
        AssertHolds("json-fields", JsonFiles.SelectMany(file => FieldsOf(file.Value, $"{file.Key} ", [])));

    [Fact]
    public void Released_variables_are_still_read()
    {
        var files = Directory
            .EnumerateFiles(Repository.PathOf("agents"), "*", SearchOption.AllDirectories)
            .Concat(Repository.SourceFiles());
        var literals = files
            .SelectMany(file => QuotedName().Matches(File.ReadAllText(file)))
            .Select(match => match.Groups[1].Value)
            .ToHashSet();

        // A setting such as "MinScore" is read from CLONEBENCH_MIN_SCORE.
        var read = literals.Concat(literals.Select(Settings.VariableFor));

        Assert.Empty(File.ReadLines(Path.Combine(Folder, "variables.txt")).Except(read));
    }

    [Theory]
    [InlineData("claude")]
    [InlineData("codex")]
    [InlineData("gemini")]
    [InlineData("glm")]
    [InlineData("openai")]
    [InlineData("tuner")]
    public void A_copy_of_a_released_agent_file_is_still_read(string name)
    {
        var agent = AgentReader.Read(JsonFile.Load(Path.Combine(Folder, "agents", $"{name}.json")), name);

        Assert.Equal(name, agent.Name);
        Assert.NotEmpty(agent.Start.Words);
    }

    // The received file is what a release copies over the list.
    private static void AssertHolds(string list, IEnumerable<string> names)
    {
        var today = names.Distinct().Order(StringComparer.Ordinal).ToList();
        File.WriteAllLines(Path.Combine(Folder, $"{list}.received.txt"), today);

        Assert.Empty(File.ReadLines(Path.Combine(Folder, $"{list}.txt")).Except(today));
    }

    private static IEnumerable<string> NamesIn(Command command, string path) =>
        [
            path,
            .. command.Options.SelectMany(option => option.Aliases.Prepend(option.Name)).Select(name => $"{path} {name}"),
            .. command.Subcommands.SelectMany(subcommand => NamesIn(subcommand, $"{path} {subcommand.Name}")),
        ];

    private static IEnumerable<string> FieldsOf(Type type, string path, Type[] enclosing)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        if (type.IsEnum)
            return Enum.GetValues(type).Cast<object>().Select(value => $"{path} = {JsonSerializer.Serialize(value, Contracts)}");
        var contract = Contracts.GetTypeInfo(type);
        if (contract.ElementType is { } element)
            return FieldsOf(element, $"{path}[]", enclosing);
        if (contract.Kind != JsonTypeInfoKind.Object || enclosing.Contains(type))
            return [path];
        var prefix = path.EndsWith(' ') ? path : $"{path}.";
        return contract
            .Properties.Where(field => field.Get is not null)
            .SelectMany(field => FieldsOf(field.PropertyType, prefix + field.Name, [.. enclosing, type]));
    }

    [GeneratedRegex("\"([A-Z][A-Za-z_]+)\"")]
    private static partial Regex QuotedName();
}
