namespace CloneBench.Tests.Agents.Support;

/// <summary>A vendor's "not now", in the shape that its API documents.</summary>
/// <param name="Status">200 for an error that comes inside a stream.</param>
/// <param name="Body">The reply.</param>
/// <param name="Words">What the user should be shown of it.</param>
internal sealed record VendorRefusal(int Status, string Body, string Words)
{
    public static IReadOnlyDictionary<string, VendorRefusal> All { get; } =
        new Dictionary<string, VendorRefusal>
        {
            ["Anthropic, no credit"] = Anthropic(
                400,
                "invalid_request_error",
                "Your credit balance is too low to access the API."
            ),
            ["Anthropic, spend limit"] = Anthropic(
                400,
                "invalid_request_error",
                "You have reached your specified API usage limits."
            ),
            ["Anthropic, billing"] = Anthropic(402, "billing_error", "There is an issue with your payment."),
            ["Anthropic, rate limit"] = Anthropic(
                429,
                "rate_limit_error",
                "This request would exceed your account's rate limit."
            ),
            ["Anthropic, overload"] = Anthropic(529, "overloaded_error", "Overloaded"),
            ["Anthropic, overload in the stream"] = new(
                200,
                """
                data: {"type":"message_start","message":{"usage":{"input_tokens":5}}}

                event: ping
                data: {"type":"ping"}

                event: error
                data: {"type":"error","error":{"type":"overloaded_error","message":"Overloaded"}}


                """,
                "Overloaded"
            ),
            ["OpenAI, quota"] = OpenAi(429, "insufficient_quota", "You exceeded your current quota."),
            ["OpenAI, overload"] = OpenAi(503, "server_is_overloaded", "The engine is currently overloaded."),
            ["ChatGPT, usage window"] = OpenAi(429, "usage_limit_reached", "The usage limit has been reached"),
            ["OpenAI, rate limit in the stream"] = new(
                200,
                """
                data: {"type":"response.created","response":{"error":null}}

                data: {"type":"response.failed","response":{"error":{"code":"rate_limit_exceeded","message":"Slow down."}}}


                """,
                "Slow down."
            ),
            ["OpenAI, spend limit in the stream"] = new(
                200,
                """data: {"type":"error","code":"project_spend_limit_exceeded","message":"The project is at its limit."}""",
                "The project is at its limit."
            ),
            ["Google, no credit"] = Google(402, "RESOURCE_EXHAUSTED", "Your prepayment credits are depleted."),
            ["Google, quota"] = Google(429, "RESOURCE_EXHAUSTED", "You exceeded your current quota."),
            ["Google, overload"] = Google(503, "UNAVAILABLE", "The model is overloaded."),
            ["Fireworks, suspended"] = OpenAi(412, "PRECONDITION_FAILED", "Account larder is suspended."),
            ["Bedrock, throttled"] = new(429, """{"message":"Too many tokens per day."}""", "Too many tokens per day."),
            ["A load balancer"] = new(502, "<html>\n<h1>Bad Gateway</h1>\u001b[2J</html>", "<html> <h1>Bad Gateway</h1> [2J"),
        };

    private static VendorRefusal Anthropic(int status, string type, string message) =>
        new(status, $$"""{ "type": "error", "error": { "type": "{{type}}", "message": "{{message}}" } }""", message);

    private static VendorRefusal OpenAi(int status, string code, string message) =>
        new(status, $$"""{ "error": { "message": "{{message}}", "type": "{{code}}", "code": "{{code}}" } }""", message);

    private static VendorRefusal Google(int code, string status, string message) =>
        new(code, $$"""[{ "error": { "code": {{code}}, "message": "{{message}}", "status": "{{status}}" } }]""", message);
}
