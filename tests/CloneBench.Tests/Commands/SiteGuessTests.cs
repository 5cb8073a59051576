extern alias Tool;
using CloneBench.Tests.Support;
using Tool::CloneBench.Cli.Initialising;

namespace CloneBench.Tests.Commands;

[Trait("Tier", "Quick")]
public sealed class SiteGuessTests : IDisposable
{
    private readonly TempFolder _temp = new();

    public void Dispose() => _temp.Dispose();

    [Theory]
    [InlineData("dev", "vite", "index.html", "", "5173 npm run dev")]
    [InlineData(
        "dev",
        "vite",
        "vite.config.ts",
        "{ preview: { port: 1111 }, server: { hmr: { port: 2222 }, port: 3333 } }",
        "3333 npm run dev"
    )]
    [InlineData("dev", "next dev --turbopack -p 4000", "pnpm-lock.yaml", "", "4000 pnpm run dev")]
    [InlineData("start", "ng serve", "yarn.lock", "", "4200 yarn run start")]
    [InlineData("start", "PORT=3100 react-scripts start", "README.md", "", "3100 npm run start")]
    [InlineData("dev", "node server.js", "README.md", "", " npm run dev")]
    public void A_package_json_gives_the_port_and_the_command(
        string script,
        string line,
        string file,
        string text,
        string expected
    )
    {
        _temp.Write("package.json", $$"""{ "scripts": { "build": "tsc", "{{script}}": "{{line}}" } }""");
        _temp.Write(file, text);

        var guess = SiteGuess.Of(_temp.Root)!;

        Assert.Equal(expected, $"{guess.Url?.Replace("http://localhost:", "")} {guess.Serve}");
    }

    [Fact]
    public void An_asp_net_project_is_started_with_its_plain_http_profile()
    {
        _temp.Write("src/Api/Api.csproj", """<Project Sdk="Microsoft.NET.Sdk.Web" />""");
        _temp.Write("src/My Shop/Shop.csproj", """<Project Sdk="Microsoft.NET.Sdk.Web" />""");
        _temp.Write("src/My Shop/wwwroot/site.css", "");
        _temp.Write(
            "src/My Shop/Properties/launchSettings.json",
            """
            { "profiles": {
              "IIS Express": { "commandName": "IISExpress" },
              "https": { "commandName": "Project", "applicationUrl": "https://localhost:7001;http://localhost:5001" },
              "http": { "commandName": "Project", "applicationUrl": "http://*:5002" } } }
            """
        );

        var guess = SiteGuess.Of(_temp.Root)!;

        Assert.Equal(
            ("http://localhost:5002", "dotnet run --project 'src/My Shop' --launch-profile http"),
            (guess.Url, guess.Serve)
        );
    }

    [Fact]
    public void Static_pages_are_served_as_a_folder()
    {
        _temp.Write("public/index.html", "");

        Assert.Equal(("public", null), (SiteGuess.Of(_temp.Root)!.Url, SiteGuess.Of(_temp.Root)!.Serve));
    }
}
