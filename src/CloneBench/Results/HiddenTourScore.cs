namespace CloneBench.Results;

/// <summary>How a clone did on one hidden tour.</summary>
/// <param name="Name">The tour's folder within <c>hidden</c>.</param>
/// <param name="Score">The mean of its assertions.</param>
/// <param name="Assertions">How many it has.</param>
/// <param name="ReportPath">Its own report, relative to the recording's.</param>
internal sealed record HiddenTourScore(string Name, double Score, int Assertions, string ReportPath)
{
    /// <summary>The mean over the assertions of all tours. Null if there are none.</summary>
    public static double? MeanOf(IReadOnlyList<HiddenTourScore>? tours) =>
        tours is null or [] ? null : tours.Sum(tour => tour.Score * tour.Assertions) / tours.Sum(tour => tour.Assertions);
}
