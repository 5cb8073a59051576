using CloneBench.Agents.Transcripts;
using CloneBench.Common;

namespace CloneBench.Agents.Gateway.Credentials;

/// <summary>
/// The access token in the file that Codex or Claude Code keeps after a log-in with a subscription. The file is read for
/// each call, so a token that the user's own program has renewed is picked up. We never renew one: a refresh token works
/// only once, so that would log the user out.
/// </summary>
internal sealed class SubscriptionFile : IModelCredential
{
    private const int MaxBytes = 1 << 20;

    private readonly string _path;

    /// <exception cref="CloneBenchException">The file holds no token.</exception>
    public SubscriptionFile(string path)
    {
        _path = path;
        _ = Read();
    }

    public Task AddToAsync(OutgoingCall call, CancellationToken cancellation)
    {
        try
        {
            var (token, account) = Read();
            call.Authorize("Bearer", token);
            call.Message.Headers.Remove("ChatGPT-Account-Id");
            if (account is not null)
                call.Message.Headers.TryAddWithoutValidation("ChatGPT-Account-Id", account);
            return Task.CompletedTask;
        }
        catch (CloneBenchException error)
        {
            throw new LoginException(error.Message, error);
        }
    }

    private (string Token, string? Account) Read()
    {
        var file = LooseJson.Parse(Disk.ReadBytes(_path, MaxBytes));
        var chatGpt = file.Field("tokens");
        var token = chatGpt.Field("access_token").Text() ?? file.Field("claudeAiOauth").Field("accessToken").Text();
        return token is { Length: > 0 } && !token.Any(char.IsControl)
            ? (token, chatGpt.Field("account_id").Text())
            : throw new CloneBenchException(
                $"{_path} holds no subscription's access token. Log in with the agent's own program first."
            );
    }
}
