using System.Text.RegularExpressions;
using CloneBench.Authoring.Llm;

namespace CloneBench.Agents.BuiltIn.ToolLoop;

/// <summary>
/// Tells apart the refusals that the tool loop can work around. Compatible servers each have their own words for them.
/// </summary>
internal static partial class ApiErrors
{
    /// <summary>The server lacks this API, or says to use the other.</summary>
    public static bool IsWrongApi(CloneBenchException error) =>
        ModelClient.HttpErrorOf(error) is var (status, body)
        && (status is 404 or 405 or 501 || (status == 400 && body.Contains("/v1/responses", StringComparison.Ordinal)));

    public static bool IsContextFull(CloneBenchException error) =>
        ModelClient.HttpErrorOf(error) is var (status, body)
        && (status == 413 || (status != 429 && ContextWords().IsMatch(body)));

    public static bool MentionsImages(CloneBenchException error) =>
        ModelClient.HttpErrorOf(error) is var (status, body) && status != 429 && ImageWords().IsMatch(body);

    /// <summary>Something in the request is at fault, so sending it again would not help.</summary>
    public static bool IsBadRequest(CloneBenchException error) => ModelClient.HttpErrorOf(error) is (400 or 415 or 422, _);

    [GeneratedRegex(
        "context[ _](length|window|size)|maximum context|(prompt|input) is too long|too many tokens|input token count",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex ContextWords();

    [GeneratedRegex(@"image|\bvision|multi-?modal", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex ImageWords();
}
