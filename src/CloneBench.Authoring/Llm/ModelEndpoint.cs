using CloneBench.Serving;

namespace CloneBench.Authoring.Llm;

/// <summary>A model behind an API that speaks OpenAI's chat completions.</summary>
/// <param name="Url">The API's base address.</param>
/// <param name="Model">The model's name there.</param>
/// <param name="Key">The secret that is sent with each request.</param>
/// <param name="KeyVariable">Where the key came from, for messages.</param>
internal sealed record ModelEndpoint(Uri Url, string Model, string Key, string KeyVariable)
{
    public const string HowToConfigure =
        "set OPENAI_API_KEY (with OPENAI_BASE_URL and CLONEBENCH_MODEL for another provider) or GEMINI_API_KEY";

    private const string OpenAiUrl = "https://api.openai.com/v1";
    private const string GeminiUrl = "https://generativelanguage.googleapis.com/v1beta/openai/";

    /// <summary>Null if no key is set.</summary>
    public static ModelEndpoint? FromEnvironment() => From(Environment.GetEnvironmentVariable);

    public static ModelEndpoint? From(Func<string, string?> variables)
    {
        string? Read(string name) => variables(name)?.Trim() is { Length: > 0 } value ? value : null;

        var model = Read("CLONEBENCH_MODEL");
        if (Read("OPENAI_API_KEY") is { } key)
            return new(ParseUrl(Read("OPENAI_BASE_URL") ?? OpenAiUrl), model ?? "gpt-6.1-terra", key, "OPENAI_API_KEY");
        // OPENAI_BASE_URL is not read here: Google's key must not go to whoever that names.
        return Read("GEMINI_API_KEY") is { } google
            ? new(new Uri(GeminiUrl), model ?? "gemini-flash-latest", google, "GEMINI_API_KEY")
            : null;
    }

    /// <summary>Never the key, which a record would print.</summary>
    public override string ToString() => $"{Model} at {Url.Authority}";

    private static Uri ParseUrl(string text) =>
        Site.ParseUrl(text)
        ?? throw new CloneBenchException($"OPENAI_BASE_URL must be an address such as {OpenAiUrl}, but is \"{text}\".");
}
