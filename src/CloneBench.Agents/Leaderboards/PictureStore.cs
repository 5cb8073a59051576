using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text.RegularExpressions;
using CloneBench.Agents.Host;
using CloneBench.Common;
using CloneBench.Imaging;
using OpenCvSharp;

namespace CloneBench.Agents.Leaderboards;

/// <summary>
/// The pictures of a leaderboard's folder. Each is named by its content, so a screen that stays the same for hours is
/// stored once, and a second run makes only what is new.
/// </summary>
internal sealed partial class PictureStore(string output)
{
    private const int PreviewSide = 640;
    private const int WebPSide = 16_383;
    private const string Folder = "pictures";

    private readonly ConcurrentDictionary<(string Trial, string Path, int Side), string> _known = new();
    private readonly ConcurrentDictionary<string, Lazy<bool>> _made = new();

    public string PathOf(string name) => Path.Combine(output, name);

    /// <summary>
    /// The path in the output of a copy, or null if the trial holds no such picture. A result cannot name a file outside its
    /// trial.
    /// </summary>
    public string? Copy(FoundTrial trial, string? path, bool fullSize)
    {
        if (path is null)
            return null;
        var side = fullSize ? WebPSide : PreviewSide;
        if (_known.TryGetValue((trial.Folder.Root, path, side), out var known))
            return known;
        if (new UntrustedFolder(trial.Folder.Root).Read(path) is not { } bytes)
            return null;
        var name = Keep(bytes, fullSize ? "-full.webp" : ".webp", () => Shrink(bytes, side, fullSize ? 92 : 78));
        return name is null ? null : _known[(trial.Folder.Root, path, side)] = name;
    }

    /// <summary>
    /// Stores what <paramref name="make"/> returns, unless the file for this <paramref name="recipe"/> is there.
    /// </summary>
    public string? Keep(byte[] recipe, string ending, Func<byte[]?> make)
    {
        var name = $"{Folder}/{Convert.ToHexStringLower(SHA256.HashData(recipe))[..16]}{ending}";
        bool Write()
        {
            if (File.Exists(PathOf(name)))
                return true;
            if (make() is not { } bytes)
                return false;
            Disk.WriteBytes(PathOf(name), bytes);
            return true;
        }

        return _made.GetOrAdd(name, new Lazy<bool>(Write)).Value ? name : null;
    }

    /// <summary>Removes the pictures of an earlier leaderboard that this one does not show.</summary>
    public void Prune() => Disk.Change(PathOf(Folder), () =>
        {
            foreach (var file in Directory.Exists(PathOf(Folder)) ? Directory.GetFiles(PathOf(Folder)) : [])
            {
                if (OurName().IsMatch(Path.GetFileName(file)) && !_made.ContainsKey($"{Folder}/{Path.GetFileName(file)}"))
                    File.Delete(file);
            }
        });

    private static byte[]? Shrink(byte[] bytes, int side, int quality)
    {
        try
        {
            using var picture = Picture.Decode(bytes, "A screenshot");
            using var small = new Mat();
            var scale = Math.Min(1, (double)side / Math.Max(picture.Width, picture.Height));
            Cv2.Resize(
                picture.Pixels,
                small,
                new Size(Math.Max(1, picture.Width * scale), Math.Max(1, picture.Height * scale)),
                interpolation: InterpolationFlags.Area
            );
            return small.ImEncode(".webp", new ImageEncodingParam(ImwriteFlags.WebPQuality, quality));
        }
        catch (CloneBenchException)
        {
            // The page says that the screenshot is missing, and the scores stand.
            return null;
        }
    }

    [GeneratedRegex(@"^[0-9a-f]{16}(-full)?\.(webp|gif)$")]
    private static partial Regex OurName();
}
