using System.Globalization;
using CloneBench.Agents.Host;

namespace CloneBench.Agents.Running;

/// <summary>Keeps an agent's folders to <c>--disk</c>. A quota would be exact, but most users may not set one.</summary>
/// <param name="folders">The folders that the agent can write to. They lie on one disk.</param>
/// <param name="limit">In bytes.</param>
internal sealed class DiskWatch(IReadOnlyList<string> folders, long limit)
{
    private const int MaxStops = 3;

    /// <summary>Others may free as much as the agent writes, so the folders are measured this often in any case.</summary>
    private const int GlancesBetweenMeasurements = 60;

    private static readonly TimeSpan GlanceInterval = TimeSpan.FromSeconds(1);

    /// <summary>What is allowed above the limit while the agent cleans up.</summary>
    private long _grace;
    private int _stops;

    /// <summary>In bytes, when last measured.</summary>
    public long Used { get; private set; }

    /// <summary>Whether the agent has been stopped several times and has not come back under the limit in between.</summary>
    public bool KeepsGrowing => _stops >= MaxStops;

    private long FreeSpace => new DriveInfo(folders[0]).TotalFreeSpace;

    /// <summary>Returns when the folders hold too much.</summary>
    public async Task UntilExceededAsync(CancellationToken cancellation)
    {
        while (true)
        {
            var freeAtMeasurement = FreeSpace;
            await MeasureAsync(cancellation);
            if (Used > limit + _grace)
                return;

            // Measuring walks every file. The disk's free space costs nothing, and shows when that is worth doing.
            var glances = 0;
            do
            {
                await Task.Delay(GlanceInterval, cancellation);
            } while (++glances < GlancesBetweenMeasurements && Used + freeAtMeasurement - FreeSpace <= limit + _grace);
        }
    }

    /// <summary>The agent has been stopped. Its next turn gets a little room, in which to remove what it does not need.</summary>
    public async Task NoteStopAsync(CancellationToken cancellation)
    {
        await MeasureAsync(cancellation);
        _grace = Math.Max(0, Used + limit / 20 - limit);
        _stops++;
    }

    private async Task MeasureAsync(CancellationToken cancellation)
    {
        long kilobytes = 0;
        void AddLine(string line) =>
            kilobytes += long.TryParse(line.Split('\t')[0], CultureInfo.InvariantCulture, out var size) ? size : 0;

        // It follows no links. Its exit code is no use, since files come and go while it counts.
        var du = new ProcessSpec(["du", "-sk", "--", .. folders], ProcessSpec.OurVariables()) { Output = AddLine };
        await ChildProcess.RunAsync(du, cancellation);
        Used = kilobytes * 1024;
        if (Used <= limit)
            (_grace, _stops) = (0, 0);
    }
}
