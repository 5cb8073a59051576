using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using CliWrap;
using CloneBench.Authoring.Recorder;
using CloneBench.Browsing;
using CloneBench.Tests.Support;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace CloneBench.Tests.Serving;

/// <summary>Sites that ask for a password, have a certificate of their own making, or answer with an error.</summary>
public sealed class AccessTests : IDisposable
{
    private const string Password = "made-up p@ss";
    private const string Greeting = "<!doctype html><h1>Hello</h1>";

    private readonly TempFolder _temp = new();

    [Fact]
    public async Task A_login_in_the_address_is_sent_as_credentials_and_stored_nowhere()
    {
        await using var site = await ProtectedSiteAsync();
        var url = site.Url.Replace("://", $"://ana:{Uri.EscapeDataString(Password)}@", StringComparison.Ordinal);
        var recorder = new ScriptRecorder(url, _temp["recording"], Engine.Script(Engine.OneLook), "script.json")
        {
            Options = new() { Revisit = true },
        };

        var screenplay = await recorder.RecordAsync(Engine.Browsers, CancellationToken.None);
        var result = await Engine.TestAsync(_temp["recording"], url, _temp, new() { Strict = true });

        Assert.True(result.Passed, result.FailureReason);
        Assert.Empty(screenplay.Steps[0].IgnoredRegions);
        Assert.Contains("<h1>Fetched</h1>", File.ReadAllText(_temp["recording/screenshots/0/dom.html"]));
        Assert.All(Directory.GetFiles(_temp.Root, "*", SearchOption.AllDirectories), file =>
            Assert.DoesNotContain("made-up", File.ReadAllText(file))
        );
    }

    [Theory]
    [InlineData(401, "Not here")]
    [InlineData(404, "Not here")]
    [InlineData(500, "Not here")]
    [InlineData(500, "")]
    public async Task An_error_status_of_the_page_itself_is_named_as_the_cause(int status, string body)
    {
        await using var site = await TestSite.StartAsync(Greeting);
        await Engine.RecordAsync(site.Url, _temp["recording"]);
        site.Route("/", http => AnswerAsync(http, status, body));

        var result = await Engine.TestAsync(_temp["recording"], site.Url, _temp);

        Assert.Contains($"answered HTTP {status}.", result.FailureReason);
    }

    [Fact]
    public async Task Recording_an_error_page_gives_a_warning()
    {
        await using var site = await TestSite.StartAsync(Greeting);
        List<string> notes = [];
        var recorder = new ScriptRecorder($"{site.Url}typo", _temp["recording"], Engine.Script(Engine.OneLook), "script.json")
        {
            Options = new() { Note = notes.Add },
        };

        await recorder.RecordAsync(Engine.Browsers, CancellationToken.None);

        Assert.Contains(notes, note => note.Contains("shows an error page") && note.Contains("typo answered HTTP 404"));
    }

    [Fact]
    public async Task A_self_signed_certificate_is_accepted_on_loopback()
    {
        await using var server = await SelfSignedServerAsync();

        await Engine.RecordAsync(server.Urls.Single(), _temp["recording"]);

        Assert.Contains("<h1>Hello</h1>", File.ReadAllText(_temp["recording/screenshots/0/dom.html"]));
    }

    [Fact]
    public async Task A_self_signed_certificate_elsewhere_needs_the_flag_that_the_error_names()
    {
        await using var server = await SelfSignedServerAsync();
        _temp.Write("script.json", Engine.OneLook);
        // A browser for which one outside name is this machine, and no other exists.
        var browser = _temp.Write(
            "browser",
            $"#!/bin/sh\nexec '{Chromium.Locate()}' \"$@\" '--host-resolver-rules=MAP staging.test 127.0.0.1, MAP * ~NOTFOUND'\n"
        );
        await CliWrap.Cli.Wrap("chmod").WithArguments(["+x", browser]).ExecuteAsync();
        string[] record =
        [
            "record",
            server.Urls.Single().Replace("127.0.0.1", "staging.test"),
            "-o",
            "recording",
            "--script",
            "script.json",
            "--once",
        ];
        Command Run(string[] arguments) =>
            Child.CloneBench(arguments).WithWorkingDirectory(_temp.Root).With("CHROMIUM_PATH", browser);

        Assert.Contains("give --insecure", (await Run(record).RunAsync()).Exited(2).StandardError);
        (await Run([.. record, "--insecure"]).RunAsync()).Exited(0);
    }

    public void Dispose() => _temp.Dispose();

    private static Task AnswerAsync(HttpContext http, int status, string html)
    {
        (http.Response.StatusCode, http.Response.ContentType) = (status, "text/html");
        return http.Response.WriteAsync(html);
    }

    private static async Task<TestSite> ProtectedSiteAsync()
    {
        var expected = "Basic " + Convert.ToBase64String(System.Text.Encoding.UTF8.GetBytes($"ana:{Password}"));
        RequestDelegate Protected(string html) =>
            http =>
            {
                http.Response.Headers.WWWAuthenticate = "Basic realm=\"staging\"";
                return http.Request.Headers.Authorization == expected
                    ? AnswerAsync(http, 200, html)
                    : AnswerAsync(http, 401, "No entry");
            };

        const string page =
            "<h1></h1><script>fetch('text').then(r => r.text()).then(t => document.querySelector('h1').append(t))</script>";
        return (await TestSite.StartAsync("")).Route("/", Protected(page)).Route("/text", Protected("Fetched"));
    }

    private static async Task<WebApplication> SelfSignedServerAsync()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var certificate = new CertificateRequest("CN=test", key, HashAlgorithmName.SHA256).CreateSelfSigned(
            DateTimeOffset.UtcNow.AddDays(-1),
            DateTimeOffset.UtcNow.AddDays(1)
        );
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0, listener => listener.UseHttps(certificate)));
        var server = builder.Build();
        server.Run(http => AnswerAsync(http, 200, Greeting));
        await server.StartAsync();
        return server;
    }
}
