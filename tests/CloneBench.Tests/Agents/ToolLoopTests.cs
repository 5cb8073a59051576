using System.Text.Json;
using CloneBench.Agents.BuiltIn.ToolLoop;
using CloneBench.Agents.BuiltIn.Tools;
using CloneBench.Agents.Transcripts;
using CloneBench.Authoring.Llm;
using CloneBench.Imaging;
using CloneBench.Tests.Agents.Support;
using CloneBench.Tests.Support;
using Microsoft.AspNetCore.Http;
using ModelContextProtocol.Client;
using ModelContextProtocol.Protocol;

namespace CloneBench.Tests.Agents;

public sealed class ToolLoopTests
{
    [Fact]
    public async Task A_long_conversation_is_replaced_by_the_models_own_notes()
    {
        using var temp = new TempFolder();
        var noisy = Calls("shell", new { command = "seq 100000" });
        await using var model = await ScriptedModel.StartAsync(
            noisy,
            noisy,
            ScriptedModel.Says("The header is done."),
            noisy,
            ScriptedModel.Says("Finished."),
            ScriptedModel.Says("Next: the footer.")
        );

        await ConverseAsync(temp, model, contextTokens: 8000);

        var requests = model.Requests.Select(request => request.Field("messages").Items().ToList()).ToList();
        Assert.Equal([2, 4, 7, 2, 4, 6], requests.Select(messages => messages.Count));
        Assert.Matches("(?s)The task.*The header is done.", requests[3][1].Field("content").Words());
        Assert.Matches(@"(?s)^Exit code 0\n1\n2\n.*bytes left out.*\n100000\n$", requests[1][3].Field("content").Words());
        Assert.Equal("Next: the footer.", new SessionStore(temp.Root, "scripted").Notes);
    }

    [Fact]
    public async Task The_model_writes_edits_reads_looks_and_tests_and_is_told_of_its_mistakes()
    {
        using var rig = await BenchRig.CreateAsync();
        await using var model = await ScriptedModel.StartAsync(
            Calls("write_file", new { path = "site/index.html", content = BenchRig.Draft }),
            Calls(
                "edit_file",
                new
                {
                    path = "site/index.html",
                    old_text = "h1",
                    new_text = "h2",
                }
            ),
            Calls(
                "edit_file",
                new
                {
                    path = "site/index.html",
                    old_text = "there",
                    new_text = "you",
                }
            ),
            Calls("read_file", new { path = "site/index.html", offset = 4 }),
            Calls("shel", new { }),
            Calls("shell", new { command = "echo begun; sleep 100", timeout_seconds = 3 }),
            Calls("look", new { path = "recordings/tiny/screenshots/0/screenshot.png" }),
            Calls("run_test", new { url = rig.Temp["site"] }),
            ScriptedModel.Says("Finished."),
            ScriptedModel.Says("Notes.")
        );

        await ConverseAsync(rig.Temp, model, new ToolLoopSettings().ContextTokens);

        var messages = model.Requests.Last().Field("messages").Items().ToList();
        string[] beginnings =
        [
            "Written.",
            "Error: old_text stands 2 times",
            "Written.",
            "Hello you</h1>",
            "Error: unknown tool \"shel\". Did you mean",
            "Killed after 3 s\nbegun",
            "The image",
            "Score 0.",
        ];
        var answers = messages
            .Where(message => message.Field("role").Text() == "tool")
            .Select(message => message.Field("content").Words());
        Assert.Equal(beginnings, answers, (beginning, answer) => answer.StartsWith(beginning, StringComparison.Ordinal));
        Assert.Equal(
            2,
            messages
                .SelectMany(message => message.Field("content").Items())
                .Count(part => part.Field("type").Text() == "image_url")
        );
    }

    [Fact]
    public async Task The_mcp_server_tests_gives_findings_and_compares_with_images()
    {
        using var rig = await BenchRig.CreateAsync();
        await using var client = await McpClient.CreateAsync(
            new StdioClientTransport(
                new()
                {
                    Command = "dotnet",
                    Arguments = [Child.CliPath, "mcp"],
                    WorkingDirectory = rig.Temp.Root,
                    ShutdownTimeout = TimeSpan.FromSeconds(1),
                }
            )
        );
        async Task<(bool Failed, string Text, int Images)> CallAsync(string tool, Dictionary<string, object?> arguments)
        {
            var result = await client.CallToolAsync(tool, arguments);
            var images = result
                .Content.OfType<ImageContentBlock>()
                .Count(image => Picture.Decode(image.DecodedData.Span, tool).Width == 320);
            return (result.IsError == true, ((TextContentBlock)result.Content[0]).Text, images);
        }

        Assert.Equal(["assets", "diff", "findings", "test"], (await client.ListToolsAsync()).Select(tool => tool.Name).Order());
        Assert.Equal((true, "There are no findings yet. Call test first.", 0), await CallAsync("findings", []));
        Assert.Contains("## tiny", (await CallAsync("assets", [])).Text);
        var test = await CallAsync("test", new() { ["url"] = "starter" });
        var findings = await CallAsync("findings", new() { ["screenshot"] = 0 });
        var report = JsonElement.Parse(findings.Text);
        var diff = await CallAsync(
            "diff",
            new() { ["reference"] = report.Field("images")[0].Text(), ["subject"] = report.Field("images")[1].Text() }
        );

        Assert.Equal((1, 3, 1), (test.Images, findings.Images, diff.Images));
        Assert.Contains("#112233", test.Text);
        Assert.Contains(report.Field("findings").Items(), finding => finding.Field("fix").Text()?.Contains("#112233") == true);
        Assert.Equal(report.Field("score").GetDouble(), JsonElement.Parse(diff.Text).Field("fidelity").GetDouble());
    }

    private static async Task ConverseAsync(TempFolder temp, ScriptedModel model, int contextTokens)
    {
        await using var visual = new VisualTools(new TestOptions { ReportDirectory = temp["reports"] });
        var conversation = new Conversation(
            new ModelClient(model.Endpoint),
            new Toolbox(temp.Root, visual),
            new SessionStore(temp.Root, "scripted"),
            new ToolLoopSettings { ContextTokens = contextTokens },
            _ => { }
        );
        await conversation.RunAsync("The rules", "The task", CancellationToken.None);
    }

    // With no usage, as some compatible servers answer.
    internal static RequestDelegate Calls(string name, object arguments) =>
        http =>
            http.Response.WriteAsJsonAsync(
                new
                {
                    choices = new[]
                    {
                        new
                        {
                            finish_reason = "tool_calls",
                            message = new
                            {
                                role = "assistant",
                                tool_calls = new[]
                                {
                                    new
                                    {
                                        id = Guid.NewGuid(),
                                        type = "function",
                                        function = new { name, arguments = JsonSerializer.Serialize(arguments) },
                                    },
                                },
                            },
                        },
                    },
                }
            );
}
