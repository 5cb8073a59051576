namespace CloneBench.Benchmarks;

/// <summary>The range that a ratio has to lie in.</summary>
internal sealed record Target(string Text, double Least, double Most)
{
    public static Target AtLeast(double ratio) => new($"at least {ratio}×", ratio, double.PositiveInfinity);

    public static Target AtMost(double ratio) => new($"at most {ratio}×", 0, ratio);

    public bool IsMetBy(double ratio) => ratio >= Least && ratio <= Most;
}

/// <summary>A line of the table: our figure, the one beside it, and the second over the first.</summary>
internal sealed record Figure(string Work, string Beside, double Ours, double Other, Target Target, string Unit = "ms")
{
    public const string Heading = "| Work | CloneBench | Beside | Ratio | Target |\n| --- | --- | --- | --- | --- |";

    public double Ratio => Other / Ours;

    public string Row =>
        $"| {Work} | {Show(Ours)} {Unit} | {Beside}: "
        + $"{Show(Other)} {Unit} | {Show(Ratio)}× | {Target.Text}{(Target.IsMetBy(Ratio) ? "" : ": MISSED")} |";

    private static string Show(double value) =>
        value < 10 ? $"{value:F2}"
        : value < 100 ? $"{value:F1}"
        : $"{value:F0}";
}
