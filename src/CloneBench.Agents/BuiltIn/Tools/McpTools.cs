using System.ComponentModel;
using ModelContextProtocol.Protocol;
using ModelContextProtocol.Server;

namespace CloneBench.Agents.BuiltIn.Tools;

/// <summary>Serves <see cref="VisualTools"/> over the Model Context Protocol, on the standard streams.</summary>
internal sealed class McpTools(VisualTools tools, SemaphoreSlim turn)
{
    /// <summary>Returns when the client closes our input.</summary>
    public static async Task ServeAsync(TestOptions options, CancellationToken cancellation)
    {
        await using var tools = new VisualTools(options);
        using var turn = new SemaphoreSlim(1);
        var own = new McpTools(tools, turn);
        var settings = new McpServerOptions
        {
            ServerInfo = new() { Name = "clonebench", Version = typeof(McpTools).Assembly.GetName().Version!.ToString(3) },
            ToolCollection =
            [
                McpServerTool.Create(own.TestAsync, new() { Name = "test" }),
                McpServerTool.Create(own.FindingsAsync, new() { Name = "findings", ReadOnly = true }),
                McpServerTool.Create(own.DiffAsync, new() { Name = "diff" }),
                McpServerTool.Create(own.AssetsAsync, new() { Name = "assets", ReadOnly = true }),
            ],
        };
        await using var transport = new StdioServerTransport(settings);
        await using var server = McpServer.Create(transport, settings);
        await server.RunAsync(cancellation);
    }

    [Description(
        "Replay the recordings against a clone. Returns the scores, the findings that would win the most, "
            + "and the diff of the lowest screenshot."
    )]
    private Task<CallToolResult> TestAsync(
        [Description("The clone's address, or a folder to serve.")] string url,
        [Description("A recording, or a folder of them.")] string recording = "recordings",
        CancellationToken cancellation = default
    ) => CallAsync(() => tools.TestAsync(recording, url, cancellation), cancellation);

    [Description(
        "All findings on one screenshot of the last test, with their CSS fixes, and three images: the reference, "
            + "the clone and the diff."
    )]
    private Task<CallToolResult> FindingsAsync(
        [Description("The recording's name, if there are several.")] string recording = "",
        [Description("The screenshot's number. Leave it out for the one with the lowest score.")] int screenshot = -1,
        CancellationToken cancellation = default
    ) =>
        CallAsync(
            () => Task.FromResult(tools.Findings(recording is "" ? null : recording, screenshot < 0 ? null : screenshot)),
            cancellation
        );

    [Description("Compare two images. Returns SSIM, fidelity and an overlay in which red is wrong.")]
    private Task<CallToolResult> DiffAsync(
        [Description("The path of the original's screenshot.")] string reference,
        [Description("The path of the clone's screenshot.")] string subject,
        CancellationToken cancellation = default
    ) => CallAsync(() => Task.FromResult(tools.Diff(reference, subject)), cancellation);

    [Description(
        "List which of the recorded pictures shows where, in which screenshot, so that the clone can use the same file."
    )]
    private Task<CallToolResult> AssetsAsync(
        [Description("A recording, or a folder of them.")] string recording = "recordings",
        CancellationToken cancellation = default
    ) => CallAsync(() => Task.FromResult(VisualTools.Assets(recording)), cancellation);

    private async Task<CallToolResult> CallAsync(Func<Task<ToolReply>> call, CancellationToken cancellation)
    {
        await turn.WaitAsync(cancellation);
        try
        {
            var reply = await call();
            return new()
            {
                Content =
                [
                    new TextContentBlock { Text = reply.Text },
                    .. reply.Images.Select(png => ImageContentBlock.FromBytes(png, "image/png")),
                ],
            };
        }
        catch (CloneBenchException error)
        {
            return new() { IsError = true, Content = [new TextContentBlock { Text = error.Message }] };
        }
        finally
        {
            turn.Release();
        }
    }
}
