using System.Text;
using CloneBench.Agents.Definitions;
using CloneBench.Agents.Host;
using CloneBench.Agents.TrialData;
using CloneBench.Common;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Agents;

public sealed class AgentFileTests : IDisposable
{
    private readonly TempFolder _temp = new();

    public void Dispose() => _temp.Dispose();

    [Fact]
    public void A_file_is_read_as_people_save_it()
    {
        var text = """
            { // Mine.
              "Version": "1", "START": ["mine", "--turns", 5, "{{prompt}}",], "Keys": "MY_KEY", "homeFiles": { ".config\\mine.toml": ["a = 1"] }, "Transcript": "PI",
            }
            """;
        File.WriteAllText(_temp["mine.json"], text.ReplaceLineEndings("\r\n"), Encoding.Unicode);

        var agent = AgentCatalog.Find(_temp["mine.json"].Replace('/', '\\'));

        Assert.Equal(
            ("mine", "MY_KEY", "a = 1\n"),
            (agent.Name, Assert.Single(agent.Keys), agent.HomeFiles[".config/mine.toml"])
        );
        Assert.Equal(
            ["mine", "--turns", "5", "{{model}} $x"],
            agent.Start.Fill(new Dictionary<string, string> { ["prompt"] = "{{model}} $x", ["model"] = "m" })
        );
    }

    [Fact]
    public async Task A_prompt_stays_one_word_in_a_line_of_shell()
    {
        const string Prompt = "it's $(echo no) `x` \"y\"\n; exit 3";
        var command = AgentCatalog
            .Find(_temp.Write("a.json", """{ "start": "printf %s {{prompt}}" }"""))
            .Start.Fill(new Dictionary<string, string> { ["prompt"] = Prompt });

        Assert.Equal(Prompt, (await CliWrap.Cli.Wrap(command[0]).WithArguments(command.Skip(1)).RunAsync()).StandardOutput);
    }

    [Theory]
    [InlineData("""{ "strat": ["x"] }""", "unknown key \"strat\". Did you mean \"start\"?")]
    [InlineData("{}", "\"start\" is missing.")]
    [InlineData("""{ "start": [] }""", "\"start\" is empty.")]
    [InlineData("""{ "start": ["x", {}] }""", "\"start\" must be text or a list of texts.")]
    [InlineData("""{ "start": ["x", "{{promt}}"] }""", "unknown placeholder \"promt\". Did you mean \"prompt\"?")]
    [InlineData("""{ "start": ["x", "{{K}}"], "keys": ["K"] }""", "{{K}} would put a key into a file or a command line.")]
    [InlineData("""{ "start": ["{{agent_dir}}/x"] }""", "{{agent_dir}} needs a folder of the agent's own.")]
    [InlineData("""{ "start": "x", "keys": ["sk-live-123"] }""", "\"keys\", \"variables\" and \"env\" take names of variables")]
    [InlineData("""{ "start": "x", "name": "../up" }""", "the name \"../up\" must be letters")]
    [InlineData("""{ "start": "x", "home_files": { "../x": "" } }""", "the path \"../x\" must be relative")]
    [InlineData("""{ "start": "x", "key_refused": "(" }""", "\"key_refused\" is not a usable regular expression.")]
    [InlineData("""{ "start": "x", "transcript": "cluade" }""", "unknown transcript format \"cluade\". Did you mean \"claude\"?")]
    [InlineData("""{ "start": "x 'Do: {{prompt}}'" }""", "\"start\" has a placeholder inside 'Do: {{prompt}}'.")]
    [InlineData("""{ "version": 2, "new": 1 }""", "format version 2 is newer than this CloneBench reads (1).")]
    public void A_mistake_is_told_with_its_file_and_cause(string text, string message) =>
        Assert.StartsWith(
            $"{_temp["a.json"]}: {message}",
            Assert.Throws<CloneBenchException>(() => AgentCatalog.Find(_temp.Write("a.json", text))).Message
        );

    [Fact]
    public async Task Quotes_around_a_placeholder_do_not_turn_its_text_into_shell()
    {
        const string Prompt = "it's \"$(echo run)\"";
        var agent = AgentCatalog.Find(_temp.Write("a.json", """{ "start": "printf '[%s]' \"{{prompt}}\" '{{prompt}}'" }"""));

        var words = agent.Start.Fill(new Dictionary<string, string> { ["prompt"] = Prompt });

        Assert.Equal(
            $"[{Prompt}][{Prompt}]",
            (await CliWrap.Cli.Wrap(words[0]).WithArguments(words.Skip(1)).RunAsync()).StandardOutput
        );
    }

    [Fact]
    public void The_agents_the_image_and_the_tests_pin_the_same_versions()
    {
        Assert.Equal(["claude", "codex", "gemini", "glm", "openai", "tuner"], AgentCatalog.BuiltInNames);
        var packages = AgentCatalog
            .BuiltInNames.Select(name => AgentCatalog.Find(name).Install?.Split(' ')[^1])
            .OfType<string>()
            .Append(
                BuiltInFiles.Text("agents/shared/scripts/agent-browser.sh").Split(' ').Single(word => word.Contains("browser@"))
            )
            .ToList();

        Assert.Equal(5, packages.Count);
        Assert.All(packages, package =>
        {
            Assert.Contains($" {package} ", BuiltInFiles.Text("agents/Dockerfile"));
            Assert.Contains(
                $"\"{package[..package.LastIndexOf('@')]}\": \"{package.Split('@')[^1]}\"",
                File.ReadAllText(Repository.PathOf("tests/agent-clis/package.json"))
            );
        });
    }

    [Fact]
    public void The_plan_takes_the_agents_in_turn_each_with_its_model()
    {
        var options = new BenchOptions(["claude", "codex", "tuner"], "recordings", TimeSpan.FromHours(1), "runs")
        {
            Trials = 2,
            Models = ["codex=b", "a"],
        };

        Assert.Equal(
            ["claude/1 a", "codex/1 b", "tuner/1 none", "claude/2 a", "codex/2 b", "tuner/2 none"],
            Trial.Plan(options).Select(trial => $"{trial.Name} {trial.Model}")
        );
        Assert.Throws<CloneBenchException>(() => Trial.Plan(options with { Agents = ["codex", "Codex"] }));
        Assert.Throws<CloneBenchException>(() => Trial.Plan(options with { Models = ["gemini=c"] }));
    }

    [Theory]
    [InlineData("90s", 90)]
    [InlineData("1h30m", 5400)]
    [InlineData("01:30:00", 5400)]
    [InlineData(" 1 H 30 min ", 5400)]
    [InlineData("1,5h", 5400)]
    [InlineData("2d", 172_800)]
    public void A_budget_is_read_as_people_type_it(string text, int seconds) =>
        Assert.Equal(seconds, Durations.Parse(text, "--budget").TotalSeconds);

    [Theory]
    [InlineData("")]
    [InlineData("90")]
    [InlineData("1:30")]
    [InlineData("0s")]
    [InlineData("-5m")]
    [InlineData("500ms")]
    [InlineData("1,500s")]
    [InlineData("999999999d")]
    public void A_budget_that_could_mean_two_things_or_nothing_is_refused(string text) =>
        Assert.Throws<CloneBenchException>(() => Durations.Parse(text, "--budget"));
}
