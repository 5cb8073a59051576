namespace CloneBench.Agents.Leaderboards;

internal sealed record Interval(double Low, double High);

/// <summary>What a few trials' scores say about their mean, at 95% confidence.</summary>
internal static class Statistics
{
    private const double Confidence = 0.95;

    /// <summary>Student's interval, cut to 0 to 1. One score has none.</summary>
    public static Interval? IntervalOf(IReadOnlyList<double> scores)
    {
        if (scores.Count < 2)
            return null;
        var (mean, reach) = (scores.Average(), CriticalT(scores.Count - 1) * Math.Sqrt(VarianceOfMean(scores)));
        return new Interval(Math.Max(0, mean - reach), Math.Min(1, mean + reach));
    }

    /// <summary>Welch's test, two-sided. One score says nothing of its spread, so it differs from nothing.</summary>
    public static bool Differ(IReadOnlyList<double> first, IReadOnlyList<double> second)
    {
        var gap = Math.Abs(first.Average() - second.Average());
        if (first.Count < 2 || second.Count < 2 || gap < 1e-9)
            return false;
        var (a, b) = (VarianceOfMean(first), VarianceOfMean(second));
        return a + b < 1e-24
            || gap > CriticalT((a + b) * (a + b) / (a * a / (first.Count - 1) + b * b / (second.Count - 1))) * Math.Sqrt(a + b);
    }

    /// <summary>
    /// The value that |t| stays under, for any degrees of freedom ν from 1. With t = √ν tan θ the density is
    /// proportional to cos^(ν−1) θ on a finite range, so a plain sum integrates it.
    /// </summary>
    public static double CriticalT(double freedom)
    {
        const int Steps = 4000;
        const double Step = Math.PI / 2 / Steps;
        var slices = Enumerable.Range(0, Steps).Select(i => Math.Pow(Math.Cos((i + 0.5) * Step), freedom - 1)).ToArray();
        var (left, whole) = (Confidence * slices.Sum(), 0);
        while (left > slices[whole])
            left -= slices[whole++];
        return Math.Sqrt(freedom) * Math.Tan((whole + left / slices[whole]) * Step);
    }

    private static double VarianceOfMean(IReadOnlyList<double> scores)
    {
        var mean = scores.Average();
        return scores.Sum(score => (score - mean) * (score - mean)) / (scores.Count - 1) / scores.Count;
    }
}
