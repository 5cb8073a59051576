using CloneBench.Common;

namespace CloneBench.Agents.Leaderboards;

/// <summary>A leaderboard on disk, with all that its page shows, so that it can be moved or uploaded alone.</summary>
internal sealed record BoardFolder(string Root)
{
    private static readonly TimeSpan LockWait = TimeSpan.FromMinutes(30);

    public string Page => Path.Combine(Root, BoardPage.FileName);

    /// <summary>Refuses a folder whose index.html is somebody else's.</summary>
    public void RequireOurs()
    {
        if (File.Exists(Page) && !File.Exists(Path.Combine(Root, Leaderboard.FileName)))
            throw new CloneBenchException(
                $"{Page} is not a leaderboard's, and would be overwritten. Give another folder with -o."
            );
    }

    /// <summary>Ranks the trials under <paramref name="paths"/> and writes every format.</summary>
    public async Task<Leaderboard> WriteAsync(IReadOnlyList<string> paths, CancellationToken cancellation)
    {
        RequireOurs();
        // Shards on one file system may end together. The search is made in turn too, so the last to write has seen them all.
        using var turn = await LockAsync(cancellation);
        var (ranked, pictures) = (Ranking.Of(TrialSearch.Of(paths)), new PictureStore(Root));
        var gallery = new Gallery(pictures);
        var board = gallery.Adopt(
            ranked with
            {
                Groups = [.. ranked.Groups.Select(group => BlankPageScores.Complete(group, cancellation))],
            }
        );

        Json.Save(Path.Combine(Root, Leaderboard.FileName), board);
        Disk.WriteText(Path.Combine(Root, "leaderboard.md"), BoardText.ToMarkdown(board));
        Disk.WriteText(Path.Combine(Root, "leaderboard.csv"), BoardCsv.Of(board, group => group.Table));
        Disk.WriteText(Path.Combine(Root, "trials.csv"), BoardCsv.Of(board, group => group.Trials));
        Disk.WriteText(Page, BoardPage.Render(await BoardPage.DataAsync(board, gallery, withTimelapses: true, cancellation)));
        pictures.Prune();
        return board;
    }

    private async Task<FileStream> LockAsync(CancellationToken cancellation)
    {
        var path = Path.Combine(Root, ".lock");
        Disk.Change(Root, () => Directory.CreateDirectory(Root));
        for (var limit = DateTime.UtcNow + LockWait; ; await Task.Delay(200, cancellation))
        {
            try
            {
                return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
            }
            catch (IOException) when (File.Exists(path) && DateTime.UtcNow < limit)
            {
                // Another process is writing.
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                throw new CloneBenchException($"Cannot write {Root}: {error.Message}", error);
            }
        }
    }
}
