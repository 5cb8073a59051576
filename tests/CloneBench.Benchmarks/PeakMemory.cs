using System.Globalization;

namespace CloneBench.Benchmarks;

/// <summary>The most memory that a process held, in megabytes, by Linux's accounts.</summary>
/// <param name="Own">The peak of its resident set.</param>
/// <param name="All">The largest sample of it and its descendants together, with a page that they share counted once.</param>
internal readonly record struct PeakMemory(double Own, double All)
{
    public static async Task<PeakMemory> WatchAsync(int process, Task until)
    {
        PeakMemory peak = default;
        while (await Task.WhenAny(until, Task.Delay(250)) != until)
        {
            var all = Family(process).Sum(member => Megabytes($"/proc/{member}/smaps_rollup", "Pss:"));
            peak = new(Math.Max(peak.Own, Megabytes($"/proc/{process}/status", "VmHWM:")), Math.Max(peak.All, all));
        }

        return peak;
    }

    private static List<int> Family(int process)
    {
        var children = Directory
            .EnumerateDirectories("/proc")
            .Select(folder => int.TryParse(Path.GetFileName(folder), out var id) ? id : 0)
            .Where(id => id > 0)
            .ToLookup(id => Number($"/proc/{id}/status", "PPid:"));
        List<int> family = [process];
        for (var next = 0; next < family.Count; next++)
            family.AddRange(children[family[next]]);
        return family;
    }

    private static double Megabytes(string file, string label) => Number(file, label) / 1024.0;

    /// <summary>The number after a label, or 0 if the process has ended.</summary>
    private static long Number(string file, string label)
    {
        try
        {
            var line = File.ReadLines(file).FirstOrDefault(line => line.StartsWith(label, StringComparison.Ordinal));
            return line is null ? 0 : long.Parse(line[label.Length..].Replace("kB", ""), CultureInfo.InvariantCulture);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return 0;
        }
    }
}
