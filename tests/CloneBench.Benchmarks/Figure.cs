namespace CloneBench.Benchmarks;

/// <summary>How our figure is set against the other one, and what that has to come to.</summary>
/// <param name="Text">The target in words.</param>
/// <param name="Ratio">Gives the ratio from our figure and the other.</param>
/// <param name="IsMet">Says from our figure and the other whether the target is met.</param>
internal sealed record Target(string Text, Func<double, double, double> Ratio, Func<double, double, bool> IsMet)
{
    /// <summary>For a row that is only shown. The ratio is our time over the other's.</summary>
    public static Target None { get; } = new("none", (ours, other) => ours / other, (_, _) => true);

    /// <summary>The other's time over ours.</summary>
    public static Target FasterBy(double ratio) =>
        new($"at least {ratio}× as fast", (ours, other) => other / ours, (ours, other) => other >= ratio * ours);

    /// <summary>Our time over the other's.</summary>
    public static Target SlowerByAtMost(double ratio) =>
        new($"at most {ratio}× as long", (ours, other) => ours / other, (ours, other) => ours <= ratio * other);

    /// <summary>The larger run over the smaller, which is ours.</summary>
    public static Target GrowsByAtMost(double ratio) =>
        new($"at most {ratio}×", (small, large) => large / small, (small, large) => large <= ratio * small);

    public static Target AddsAtMost(double milliseconds) =>
        new($"at most {milliseconds} ms more", (ours, other) => ours / other, (ours, other) => ours <= other + milliseconds);
}

/// <summary>A line of the table: our figure, the one beside it, and their ratio.</summary>
internal sealed record Figure(string Work, string Beside, double Ours, double Other, Target Target, string Unit = "ms")
{
    public const string Heading = "| Work | CloneBench | Beside | Ratio | Target |\n| --- | --- | --- | --- | --- |";

    public bool MeetsTarget => Target.IsMet(Ours, Other);

    public string Row
    {
        get
        {
            var (ratio, verdict) = (Show(Target.Ratio(Ours, Other)), MeetsTarget ? "" : ": **missed**");
            return $"| {Work} | {Show(Ours)} {Unit} | {Beside}: {Show(Other)} {Unit} | {ratio}× | {Target.Text}{verdict} |";
        }
    }

    private static string Show(double value) =>
        value < 10 ? $"{value:F2}"
        : value < 100 ? $"{value:F1}"
        : $"{value:F0}";
}
