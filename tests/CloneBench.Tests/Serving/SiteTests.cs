using System.Net;
using CloneBench.Serving;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Serving;

public class SiteTests
{
    [Theory]
    [InlineData("localhost:5173", "http://localhost:5173/")]
    [InlineData("127.0.0.1/app", "http://127.0.0.1/app")]
    [InlineData("web:8080", "http://web:8080/")]
    [InlineData("chat.example/inbox", "https://chat.example/inbox")]
    [InlineData("http://0.0.0.0:3000", "http://localhost:3000/")]
    [InlineData("samples/typo", null)]
    [InlineData("./dist", null)]
    [InlineData("index.html", null)]
    [InlineData("ftp://chat.example", null)]
    public void An_address_may_lack_its_scheme(string text, string? expected) =>
        Assert.Equal(expected, Site.ParseUrl(text)?.AbsoluteUri);

    [Theory]
    [InlineData("/", "front")]
    [InlineData("/docs", "docs")]
    [InlineData("/about", "about")]
    [InlineData("/an/app/route", "front")]
    [InlineData("/missing.png", null)]
    [InlineData("/.env", null)]
    [InlineData("/link.txt", null)]
    [InlineData("/..%5Csecret.txt", null)]
    [InlineData("/%2e%2e%2fsecret.txt", null)]
    public async Task A_folder_is_served_like_a_static_host_and_nothing_else_is(string path, string? expected)
    {
        using var temp = new TempFolder();
        foreach (
            var (file, text) in new[]
            {
                ("index.html", "front"),
                ("docs/index.html", "docs"),
                ("about.html", "about"),
                (".env", "key"),
            }
        )
            temp.Write($"site/{file}", text);
        File.CreateSymbolicLink(temp["site/link.txt"], temp.Write("secret.txt", "secret"));
        await using var site = await Site.OpenAsync(temp["site"], CancellationToken.None);
        using var client = new HttpClient { DefaultRequestHeaders = { { "Accept", "text/html" } } };

        using var response = await client.GetAsync(new Uri(site.Url, path));

        Assert.Equal("127.0.0.1", site.Url.Host);
        Assert.Equal(expected is null ? HttpStatusCode.NotFound : HttpStatusCode.OK, response.StatusCode);
        Assert.StartsWith(expected ?? "Not found", await response.Content.ReadAsStringAsync());
    }
}
