using CloneBench.Agents.Sandboxes;
using CloneBench.Agents.TrialData;
using CloneBench.Tests.Support;
using static CloneBench.Tests.Verifying.VerifierRig;

namespace CloneBench.Tests.Verifying;

public sealed class RealProjectTests
{
    private const string StartsServer = """{ "scripts": { "start": "node server.js" } }""";

    [Fact]
    public async Task A_Next_app_with_a_server_action_is_built_started_and_scored()
    {
        using var rig = new VerifierRig();
        var project = Repository.PathOf("tests/next-clone");
        rig.Copy(project);

        var verdict = await rig.VerifyAsync(starter: project);

        AssertPerfect(verdict);
        Assert.Equal(new ScoredProject("", "npm start"), verdict.Project);
        Assert.Empty(verdict.Integrity.Evidence);
    }

    [Fact]
    public async Task An_interactive_Blazor_app_in_a_sub_folder_is_published_started_and_scored()
    {
        using var rig = new VerifierRig();
        rig.Copy(Repository.PathOf("tests/blazor-clone"), "src/Larder");

        var verdict = await rig.VerifyAsync();

        AssertPerfect(verdict);
        Assert.Equal(new ScoredProject("src/Larder", "dotnet Larder.dll"), verdict.Project);
        Assert.Empty(verdict.Integrity.Evidence);
    }

    [Fact]
    public async Task A_server_on_a_port_of_its_own_choosing_is_started_anew_for_each_recording_and_is_shut_in()
    {
        using var rig = new VerifierRig { RecordingNames = ["first", "shop/second"] };
        WriteServer(
            rig,
            """
            const seen = { interfaces: Object.keys(require('os').networkInterfaces()), reports: fs.existsSync('/reports') };
            fs.appendFileSync('starts.txt', JSON.stringify(seen) + '\n');
            server.listen(3000, 'localhost');
            """
        );

        var verdict = await rig.VerifyAsync();

        AssertPerfect(verdict);
        var starts = File.ReadLines(rig.Folder["scratch/snapshot/starts.txt"]);
        Assert.Equal(Enumerable.Repeat("""{"interfaces":["lo"],"reports":false}""", 2), starts);
    }

    [Fact]
    public async Task A_server_is_scored_without_a_sandbox_too()
    {
        using var rig = new VerifierRig { Sandbox = SandboxKind.None };
        WriteServer(rig, "server.listen(process.env.PORT, process.env.HOST);");

        AssertPerfect(await rig.VerifyAsync());
    }

    [Fact]
    public async Task A_server_that_does_not_start_is_a_problem_with_its_log()
    {
        using var rig = new VerifierRig();
        File.Delete(rig.Folder["workspace/index.html"]);
        WriteServer(rig, "require('./helper.js');");

        var verdict = await rig.VerifyAsync();

        Assert.Equal("npm start exited with code 1 before the test began.", verdict.Problem);
        Assert.Contains("Cannot find module './helper.js'", File.ReadAllText(rig.Folder[verdict.Log!]));
    }

    [Fact]
    public async Task Pages_beside_a_server_that_does_not_start_are_served_without_it()
    {
        using var rig = new VerifierRig();
        WriteServer(rig, "require('./helper.js');");
        rig.Write("index.html", Clone);

        var verdict = await rig.VerifyAsync();

        AssertPerfect(verdict);
        Assert.Contains("served without it", Assert.Single(verdict.Warnings));
    }

    [Fact]
    public async Task An_npm_workspace_is_installed_and_built()
    {
        using var rig = new VerifierRig();
        rig.Write(
            "package.json",
            """{ "workspaces": ["pages"], "scripts": { "build": "mkdir out; cp node_modules/pages/home.html out/index.html" } }"""
        );
        rig.Write("pages/package.json", """{ "name": "pages", "version": "1.0.0" }""");
        rig.Write("pages/home.html", Clone);

        AssertPerfect(await rig.VerifyAsync());
    }

    /// <summary>The script has <c>fs</c>, and a <c>server</c> that answers with the clone.</summary>
    private static void WriteServer(VerifierRig rig, string script)
    {
        rig.Write("package.json", StartsServer);
        rig.Write("views/home.html", Clone);
        rig.Write(
            "server.js",
            $$"""
            const fs = require('fs');
            const server = require('http').createServer((request, response) =>
              response.setHeader('content-type', 'text/html').end(fs.readFileSync('views/home.html')));
            {{script}}
            """
        );
    }
}
