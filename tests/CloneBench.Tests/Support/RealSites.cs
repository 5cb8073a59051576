using System.Text.RegularExpressions;

namespace CloneBench.Tests.Support;

/// <summary>Sites that other people wrote, from npm, copied so that a test may restyle them.</summary>
internal static partial class RealSites
{
    /// <summary>SB Admin 2 without its links to outside hosts, with <paramref name="css"/> added to every page.</summary>
    public static string Admin(TempFolder temp, string name, string css = "")
    {
        var package = Repository.NpmPackage("startbootstrap-sb-admin-2");
        foreach (
            var part in new[]
            {
                "css",
                "js",
                "img",
                "vendor/bootstrap/js",
                "vendor/chart.js",
                "vendor/datatables",
                "vendor/jquery",
                "vendor/jquery-easing",
                "vendor/fontawesome-free/css",
                "vendor/fontawesome-free/webfonts",
            }
        )
            temp.CopyFrom(Path.Combine(package, part), $"{name}/{part}");
        foreach (var page in Directory.EnumerateFiles(package, "*.html"))
        {
            var html = OutsideImage()
                .Replace(OutsideLink().Replace(File.ReadAllText(page), ""), "src=\"img/undraw_profile_1.svg\"");
            temp.Write(
                $"{name}/{Path.GetFileName(page)}",
                html.Replace("</head>", $"<style>{css}</style></head>", StringComparison.Ordinal)
            );
        }

        var sheet = temp[$"{name}/css/sb-admin-2.min.css"];
        File.WriteAllText(sheet, OutsideBackground().Replace(File.ReadAllText(sheet), "none"));
        return temp[name];
    }

    /// <summary>Swagger UI, a React app, showing a spec of our own, with <paramref name="css"/> added.</summary>
    public static string Swagger(TempFolder temp, string name, string css = "")
    {
        var package = Repository.NpmPackage("swagger-ui-dist");
        temp.Write(
            $"{name}/index.html",
            $$"""
            <!doctype html><meta charset="utf-8"><title>Swagger UI</title>
            <link rel="stylesheet" href="swagger-ui.css"><link rel="stylesheet" href="index.css"><style>{{css}}</style>
            <div id="ui"></div><script src="swagger-ui-bundle.js"></script>
            <script>SwaggerUIBundle({ url: 'openapi.json', dom_id: '#ui', validatorUrl: null })</script>
            """
        );
        foreach (var file in new[] { "swagger-ui.css", "index.css", "swagger-ui-bundle.js" })
            File.Copy(Path.Combine(package, file), temp[$"{name}/{file}"]);
        File.Copy(Repository.PathOf("tests/CloneBench.Tests/Fixtures/swagger-spec.json"), temp[$"{name}/openapi.json"]);
        return temp[name];
    }

    [GeneratedRegex("""<link\s+href="https://[^>]*>""")]
    private static partial Regex OutsideLink();

    [GeneratedRegex("src=\"https://[^\"]*\"")]
    private static partial Regex OutsideImage();

    [GeneratedRegex(@"url\(""?https://[^)]*\)")]
    private static partial Regex OutsideBackground();
}
