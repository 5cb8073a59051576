using System.IO.Hashing;
using System.Text;
using System.Text.RegularExpressions;

namespace CloneBench.Authoring.Exploring;

/// <summary>What a state is known by. Numbers, ids in the address, order and repetition do not count.</summary>
/// <param name="Outline">The page's address, headings, notices and reachable controls.</param>
/// <param name="Wording">
/// The same without the address and with all of its text, which also knows a page at a second address.
/// </param>
internal sealed partial record StateFingerprint(string Outline, string Wording)
{
    public static StateFingerprint Of(PageSurvey survey, Uri url) =>
        new(Hash([PageOf(url), .. survey.Outline]), Hash([.. survey.Outline, .. WordingOf(survey.Text)]));

    public static IEnumerable<string> WordingOf(PageText text) =>
        text.Lines.Select(WithoutNumbers).Distinct().Order(StringComparer.Ordinal);

    /// <summary>
    /// The same for <c>/orders/17?sort=date#top</c> and <c>/orders/18</c>. A fragment counts where it is a route.
    /// </summary>
    public static string PageOf(Uri url) =>
        WithoutIds(
            IndexFile().Replace(url.AbsolutePath, "/")
                + (url.Fragment is ['#', '/' or '!', _, ..] ? url.Fragment.Split('?')[0] : "")
        );

    /// <summary>The same for two links that differ only in an id.</summary>
    public static string LinkOf(Uri url) => WithoutIds(url.PathAndQuery + url.Fragment);

    public static string WithoutNumbers(string text) => Number().Replace(text, "0");

    private static string WithoutIds(string address) => Id().Replace(address, "0");

    private static string Hash(IEnumerable<string> lines) =>
        Convert.ToHexStringLower(XxHash128.Hash(Encoding.UTF8.GetBytes(string.Join('\n', lines))));

    [GeneratedRegex("[0-9]+([.,:][0-9]+)*")]
    private static partial Regex Number();

    [GeneratedRegex("(?<=[/=])([0-9]+|[0-9a-fA-F-]{16,})(?=$|[/?&#])")]
    private static partial Regex Id();

    [GeneratedRegex(@"/index\.(html?|php)$")]
    private static partial Regex IndexFile();
}
