using System.Globalization;
using CloneBench.Agents.Host;
using CloneBench.Common;

namespace CloneBench.Agents.Gateway;

/// <summary>
/// What the gateway turned down, as lines of a file. An agent that keeps trying cannot make it grow without end.
/// </summary>
/// <param name="path">The file.</param>
/// <param name="keys">What must not be written.</param>
/// <param name="firstRefused">Called once for each thing that is refused.</param>
internal sealed class RefusalLog(string path, KeyRedactor keys, Action<string> firstRefused)
{
    private const int MaxTargets = 1000;
    private const int MaxLinesForATarget = 10;
    private const int MaxTargetLength = 200;

    private readonly Dictionary<string, int> _counts = [];

    /// <param name="target">A host and port, or a request to the model's endpoint.</param>
    /// <param name="reason">A sentence.</param>
    public void Add(string target, string reason)
    {
        var printable = string.Concat(keys.Hide(target).Where(letter => !char.IsControl(letter)).Take(MaxTargetLength));
        lock (_counts)
        {
            var earlier = _counts.GetValueOrDefault(printable);
            if (earlier >= MaxLinesForATarget || (earlier == 0 && _counts.Count >= MaxTargets))
                return;
            _counts[printable] = earlier + 1;

            var line = string.Create(CultureInfo.InvariantCulture, $"{DateTimeOffset.UtcNow:u} refused {printable}: {reason}\n");
            Disk.Change(path, () => File.AppendAllText(path, line));
            if (earlier == 0)
                firstRefused(printable);
        }
    }
}
