namespace CloneBench.Findings.Trials;

/// <summary>
/// The last screenshot of fixes that changed only what their previews foresaw. A fault in a header or a sidebar looks the
/// same from one assertion to the next, and so does its repair, which then needs no new screenshot.
/// </summary>
internal sealed class ShotMemory
{
    private Remembered? _last;

    /// <param name="rules">The fixes that the screenshot shows.</param>
    /// <param name="cells">Where they were expected to act.</param>
    /// <param name="before">Every cell's error without them.</param>
    /// <param name="shot">The screenshot, and every cell's error in it.</param>
    public void Keep(string rules, HashSet<int> cells, float[] before, (byte[] Png, float[] Errors) shot)
    {
        if (Enumerable.Range(0, before.Length).All(cell => shot.Errors[cell] == before[cell] || cells.Contains(cell)))
            _last = new Remembered(rules, cells, before, shot.Png, shot.Errors);
    }

    /// <summary>The screenshot, if the same rules act on the same cells and those were wrong in just the same way.</summary>
    public (byte[] Png, float[] Errors)? Recall(string rules, HashSet<int> cells, float[] before)
    {
        if (_last is not { } last || last.Rules != rules || last.Before.Length != before.Length || !last.Cells.SetEquals(cells))
            return null;
        if (cells.Any(cell => last.Before[cell] != before[cell]))
            return null;
        float[] errors = [.. before];
        foreach (var cell in cells)
            errors[cell] = last.After[cell];
        return (last.Png, errors);
    }

    private sealed record Remembered(string Rules, HashSet<int> Cells, float[] Before, byte[] Png, float[] After);
}
