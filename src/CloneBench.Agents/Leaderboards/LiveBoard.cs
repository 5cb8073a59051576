using CloneBench.Agents.TrialData;
using CloneBench.Common;
using CloneBench.Serving;
using Microsoft.AspNetCore.Http;

namespace CloneBench.Agents.Leaderboards;

/// <summary>
/// Serves the leaderboard's page on loopback, made afresh from the trials' files whenever it is asked for. So it costs
/// nothing while nobody looks, and it follows trials that run on other machines.
/// </summary>
internal sealed class LiveBoard : IAsyncDisposable
{
    private readonly string _scratch = Directory.CreateTempSubdirectory("clonebench-watch-").FullName;
    private readonly SemaphoreSlim _turn = new(1);
    private readonly IReadOnlyList<string> _paths;
    private readonly Gallery _gallery;
    private LoopbackServer _server = null!;

    private LiveBoard(IReadOnlyList<string> paths) => (_paths, _gallery) = (paths, new Gallery(new PictureStore(_scratch)));

    public Uri Url => _server.Url;

    public static async Task<LiveBoard> StartAsync(IReadOnlyList<string> paths, CancellationToken cancellation)
    {
        var live = new LiveBoard(paths);
        live._server = await LoopbackServer.StartAsync(live.RespondAsync, cancellation: cancellation);
        return live;
    }

    public async ValueTask DisposeAsync()
    {
        await _server.DisposeAsync();
        await _turn.WaitAsync();
        Directory.Delete(_scratch, recursive: true);
        _turn.Dispose();
    }

    private async Task RespondAsync(HttpContext http)
    {
        // A site on the web can point a name of its own at 127.0.0.1, and would then be allowed to read the answer.
        if (http.Request.Host.Host is not ("127.0.0.1" or "localhost" or "[::1]"))
        {
            http.Response.StatusCode = StatusCodes.Status403Forbidden;
            return;
        }

        if (http.Request.Path.Value is not ("/" or "/live.json"))
        {
            await new StaticFolder(_scratch).RespondAsync(http);
            return;
        }

        var (board, progress) = await LookAsync(http.RequestAborted);
        http.Response.Headers.CacheControl = "no-store";
        var answer =
            http.Request.Path == "/"
                ? (IResult)TypedResults.Text(BoardPage.Render(board, progress), "text/html; charset=utf-8")
                : TypedResults.Json(new { board, progress }, Json.Compact);
        await answer.ExecuteAsync(http);
    }

    private async Task<(object Board, List<ProgressRow> Progress)> LookAsync(CancellationToken cancellation)
    {
        await _turn.WaitAsync(cancellation);
        try
        {
            var board = _gallery.Adopt(Ranking.Of(TrialSearch.Of(_paths)));
            var data = await BoardPage.DataAsync(board, _gallery, withTimelapses: false, cancellation);
            var unfinished = board
                .Groups.SelectMany(group => group.Trials)
                .Where(trial => trial.Typical.Result.Status == TrialStatus.Interrupted);
            return (
                data,
                [
                    .. unfinished.Select(trial =>
                        ProgressRow.Of(trial.Name, TrialProgress.Read(trial.Typical.Folder), DateTimeOffset.UtcNow)
                    ),
                ]
            );
        }
        finally
        {
            _turn.Release();
        }
    }
}
