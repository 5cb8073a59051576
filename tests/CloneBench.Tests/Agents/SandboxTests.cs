using CloneBench.Agents.Host;
using CloneBench.Agents.Sandboxes;
using CloneBench.Common;
using CloneBench.Tests.Agents.Support;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Agents;

public sealed class SandboxTests
{
    private const string Key = "sk-dummy-0123456789";

    private static readonly SelfCommand Ours = new(Child.CliPath);

    private static readonly SandboxJob Job = new(
        "a-agent",
        ["cli", "go"],
        [new("/runs/a, b/workspace", "/workspace", Writable: true), new("/runs/r", "/workspace/recordings")],
        TimeSpan.FromMinutes(1)
    )
    {
        Variables = new Dictionary<string, string> { ["HOME"] = "/home/agent", ["MY_KEY"] = Key },
    };

    [Theory]
    [InlineData("Bwrap")]
    [InlineData("Docker")]
    [InlineData("None")]
    public void A_key_is_a_variable_and_never_an_argument(string kind)
    {
        var launch = Sandbox.Create(Enum.Parse<SandboxKind>(kind), Ours, "/runs").Describe(Job with { Mounts = [Job.Mounts[0]] });

        Assert.Equal(Key, launch.Variables["MY_KEY"]);
        Assert.DoesNotContain(Key, string.Join(' ', launch.Command));
    }

    [Fact]
    public void The_docker_command_drops_privileges_mounts_only_the_job_and_ends_by_itself()
    {
        var line = string.Join(' ', new Docker().Describe(Job).Command);

        Assert.Equal(
            "docker run --rm --init --name clonebench-a-agent --user 65534:65534 --cap-drop ALL --security-opt "
                + "no-new-privileges --read-only "
                + "--tmpfs /tmp:exec,mode=1777 --shm-size 1g --memory=8GB --network none "
                + "--mount type=bind,\"source=/runs/a, b/workspace\",\"target=/workspace\" --mount "
                + "type=bind,\"source=/runs/r\",\"target=/workspace/recordings\",readonly "
                + "--env CLONEBENCH_LOOPBACK_ONLY --env HOME=/home/agent --env LANG --env "
                + "PATH=/usr/local/bin:/usr/bin:/bin --env MY_KEY "
                + "--workdir /workspace clonebench-agents timeout -s KILL 62 cli go",
            line
        );
    }

    [Fact]
    public async Task The_dockerfile_passes_its_linter()
    {
        using var temp = new TempFolder();
        static async Task<string> LintAsync(string file)
        {
            var run = await CliWrap
                .Cli.Wrap("node")
                .WithArguments([Offline.Installed(".bin/dockerfile-utils"), "lint", file])
                .WithValidation(CliWrap.CommandResultValidation.None)
                .RunAsync();
            return run.StandardOutput + run.StandardError;
        }

        Assert.Equal("", await LintAsync(Repository.PathOf("agents/Dockerfile")));
        Assert.Contains("Unknown instruction", await LintAsync(temp.Write("Dockerfile", "FROM node\nRNU true\n")));
    }

    [Fact]
    public async Task Results_that_lie_in_a_folder_that_is_shown_stay_hidden()
    {
        using var temp = new TempFolder();
        temp.Write("shown/tool.txt", "");
        temp.Write("shown/runs/result.json", "");
        var seen = new OutputTail();
        var job = new SandboxJob("look", ["find", ".", "-type", "f"], [new(temp["shown"], "/opt/agent")], BenchRig.Ample);

        await Sandbox
            .Create(SandboxKind.Bwrap, Ours, temp["shown/runs"])
            .RunAsync(job, seen.Add, seen.Add, CancellationToken.None);

        Assert.Equal("./tool.txt", seen.ToString());
    }
}
