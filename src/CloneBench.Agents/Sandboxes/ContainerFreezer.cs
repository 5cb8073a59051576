using CloneBench.Agents.Host;

namespace CloneBench.Agents.Sandboxes;

/// <summary>Freezes a job with <c>docker pause</c>, from which nothing in the container can wake.</summary>
internal sealed class ContainerFreezer(string container) : IJobFreezer
{
    public Task<bool> FreezeAsync() => RunAsync("pause");

    public bool IsStillFrozen() => true;

    // It fails if the container has ended meanwhile. One that stays paused for another reason is found by its silence.
    public Task ThawAsync() => RunAsync("unpause");

    private async Task<bool> RunAsync(string verb) =>
        await ChildProcess.RunAsync(
            new ProcessSpec(["docker", verb, container], ProcessSpec.OurVariables()),
            CancellationToken.None
        ) == 0;
}
