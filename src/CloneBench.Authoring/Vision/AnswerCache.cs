using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using CloneBench.Common;
using OpenCvSharp;

namespace CloneBench.Authoring.Vision;

/// <summary>
/// A model's answers on disk, by a hash of the question and its images. A cache that cannot be used is no error.
/// </summary>
internal sealed class AnswerCache(string folder)
{
    public static AnswerCache OfUser() => new(UserCache.Folder);

    public async Task<T> GetAsync<T>(string question, IEnumerable<Mat> images, Func<Task<T>> ask)
        where T : class
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(Encoding.UTF8.GetBytes(question));
        foreach (var image in images)
            hash.AppendData(image.ToBytes(".bmp"));
        var path = Path.Combine(folder, Convert.ToHexStringLower(hash.GetHashAndReset()) + ".json");
        if (Read<T>(path) is { } known)
            return known;

        var answer = await ask();
        try
        {
            Json.Save(path, answer);
        }
        catch (CloneBenchException)
        {
            // It will be asked again.
        }

        return answer;
    }

    private static T? Read<T>(string path)
        where T : class
    {
        try
        {
            return JsonSerializer.Deserialize<T>(Disk.ReadBytes(path, 1 << 20), Json.Compact);
        }
        catch (Exception error) when (error is CloneBenchException or JsonException)
        {
            return null;
        }
    }
}
