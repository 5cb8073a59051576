using CloneBench.Common;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.StaticFiles;

namespace CloneBench.Serving;

/// <summary>Answers requests from one folder, as a static host would. Nothing outside it and no dot file is served.</summary>
internal sealed class StaticFolder(string folder)
{
    private static readonly FileExtensionContentTypeProvider ContentTypes = new();

    private readonly string _root = Path.GetFullPath(folder);

    public Task RespondAsync(HttpContext http)
    {
        var path = http.Request.Path.Value ?? "/";
        if (!path.EndsWith('/') && Find($"{path}/index.html") is not null)
        {
            // Relative links in the page resolve only against the address with its slash.
            http.Response.Redirect($"/{http.Request.Path.ToUriComponent().TrimStart('/')}/{http.Request.QueryString}");
            return Task.CompletedTask;
        }

        var file = Find(path) ?? Find($"{path}/index.html") ?? Find($"{path}.html") ?? SinglePageApp(http.Request);
        if (file is null)
        {
            http.Response.StatusCode = StatusCodes.Status404NotFound;
            http.Response.ContentType = "text/plain; charset=utf-8";
            return http.Response.WriteAsync($"Not found: {path}");
        }

        var type = ContentTypes.TryGetContentType(file, out var known) ? known : "application/octet-stream";
        var typed = type.StartsWith("text/", StringComparison.Ordinal) ? $"{type}; charset=utf-8" : type;
        return TypedResults.PhysicalFile(file, typed, enableRangeProcessing: true).ExecuteAsync(http);
    }

    private string? SinglePageApp(HttpRequest request) =>
        !Path.HasExtension(request.Path.Value)
        && request.Headers.Accept.ToString().Contains("text/html", StringComparison.Ordinal)
            ? Find("index.html")
            : null;

    private string? Find(string path)
    {
        var parts = path.Split(['/', '\\'], StringSplitOptions.RemoveEmptyEntries);
        if (parts.Any(part => part.StartsWith('.')))
            return null;
        var file = Path.Combine([_root, .. parts]);
        return File.Exists(file) && Disk.Contains(_root, file) ? file : null;
    }
}
