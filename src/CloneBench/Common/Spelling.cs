namespace CloneBench.Common;

/// <summary>Suggests what a misspelt word was meant to be.</summary>
internal static class Spelling
{
    /// <summary>
    /// The word without letter case or separators, so that <c>fullPage</c> and <c>Full-Page</c> are <c>full_page</c>.
    /// </summary>
    public static string Fold(string word) => string.Concat(word.Where(c => c is not ('_' or '-' or ' '))).ToLowerInvariant();

    public static string? Closest(string word, IEnumerable<string> known)
    {
        var folded = Fold(word);
        var allowed = folded.Length > 5 ? 2 : 1;
        return known
            .Where(candidate => Math.Abs(Fold(candidate).Length - folded.Length) <= allowed)
            .Select(candidate => (Word: candidate, Edits: Edits(folded, Fold(candidate))))
            .Where(candidate => candidate.Edits <= allowed)
            .OrderBy(candidate => candidate.Edits)
            .Select(candidate => candidate.Word)
            .FirstOrDefault();
    }

    /// <summary>The sentence that follows "unknown …" in an error.</summary>
    public static string Advice(string word, IReadOnlyCollection<string> known) =>
        Closest(word, known) is { } closest ? $"Did you mean \"{closest}\"?" : $"Use one of: {string.Join(", ", known)}.";

    // Insertions, deletions, replacements and swaps of neighbours.
    private static int Edits(string a, string b)
    {
        var cost = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                if (i == 0 || j == 0)
                {
                    cost[i, j] = i + j;
                    continue;
                }

                var replaced = cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
                cost[i, j] = Math.Min(replaced, Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1);
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
            }
        }

        return cost[a.Length, b.Length];
    }
}
