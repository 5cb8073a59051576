using System.Text.Json;
using CloneBench.Common;
using CloneBench.Recordings;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Recordings;

public class SchemaTests
{
    private static readonly string Schema = Repository.PathOf("docs/screenplay.schema.json");
    private static readonly JsonElement Definitions = JsonElement.Parse(File.ReadAllText(Schema)).GetProperty("$defs");

    [Fact]
    public async Task Every_recording_and_script_of_ours_fits_the_schema()
    {
        var files = Directory
            .GetFiles(Repository.PathOf("recordings"), Screenplay.FileName, SearchOption.AllDirectories)
            .Concat(Directory.GetFiles(Repository.PathOf("samples"), "script.json", SearchOption.AllDirectories))
            .ToList();

        Assert.True(files.Count >= 6);
        Assert.Equal("", await JsonSchemas.ComplaintsAsync(Schema, files));
    }

    [Theory]
    [InlineData("""{ "do": "clik", "x": 1, "y": 1 }""")]
    [InlineData("""{ "do": "click", "x": 1 }""")]
    [InlineData("""{ "do": "click", "target": { "nmae": "Send" } }""")]
    [InlineData("""{ "do": "fill", "target": { "name": "Key" }, "value_env": "HOME" }""")]
    [InlineData("""{ "do": "back", "or": { "do": "goto" } }""")]
    public async Task The_schema_refuses_an_action_that_the_reader_refuses(string action)
    {
        using var temp = new TempFolder();
        var script = $$"""{ "steps": [{ "type": "action", "actions": [{{action}}] }] }""";

        Assert.Throws<CloneBenchException>(() => Engine.Script(script));
        Assert.Contains("$.steps[0].actions[0]", await JsonSchemas.ComplaintsAsync(Schema, temp.Write("script.json", script)));
    }

    [Theory]
    [InlineData("action", typeof(StepAction))]
    [InlineData("target", typeof(Target))]
    [InlineData("step", typeof(Step))]
    [InlineData("environment", typeof(BrowserEnvironment))]
    public void The_schema_has_every_field_that_we_write(string definition, Type type)
    {
        var described = Definitions.GetProperty(definition).GetProperty("properties");
        var options = new JsonSerializerOptions(Json.Compact);
        options.MakeReadOnly(populateMissingResolver: true);

        var written = options.GetTypeInfo(type).Properties.Where(field => field is { Get: not null, IsExtensionData: false });

        Assert.All(written, field => Assert.True(described.TryGetProperty(field.Name, out _), field.Name));
    }

    [Fact]
    public void The_schema_has_every_action()
    {
        var listed = Definitions.GetProperty("action").GetProperty("properties").GetProperty("do").GetProperty("enum");

        Assert.Equal(Enum.GetValues<ActionKind>().Select(Json.NameOf), listed.EnumerateArray().Select(name => name.GetString()));
    }
}
