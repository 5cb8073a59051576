using CloneBench.Common;
using CloneBench.Serving;

namespace CloneBench.Running;

/// <summary>The settings of a test run. A new one needs a row in <see cref="All"/> and a line that reads it.</summary>
internal static class TestSettings
{
    public static IReadOnlyList<SettingDefinition> All { get; } =
    [
        new("Recordings", SettingKind.Folder, "A recording, a folder of them, or a zip of either. [default: recordings]")
        {
            Flags = [],
        },
        new("Url", SettingKind.UrlOrFolder, "The clone's address, or a folder to serve.") { Flags = [] },
        new("Serve", SettingKind.Command, "A command that starts the clone. It is run only if the URL does not answer yet."),
        new("ServeTimeout", SettingKind.Duration, "How long that command may take until the URL answers. [default: 2m]"),
        new("ReportDir", SettingKind.Folder, "Where the report folder is made. [default: reports]")
        {
            Flags = ["--output-dir", "-o"],
        },
        new("MinScore", SettingKind.Score, "The lowest passing score of an assertion. [default: 0.85]"),
        new("MinSsim", SettingKind.Score, "The lowest passing SSIM, if it should count too."),
        new("Strict", SettingKind.Switch, "Also fail on any red pixel or finding."),
        new(
            "Integrity",
            SettingKind.Switch,
            "Fail a clone that pastes a screenshot, copies dom.html, uses the original or only follows the tour."
        ),
        new("Hidden", SettingKind.Switch, "Also play each recording's hidden tours, and add hidden_score to its summary."),
        new("Confine", SettingKind.Switch, "Block and log every request that is not to the clone's origin."),
        new("StorageState", SettingKind.File, "A Playwright storage state to log in with."),
        new("FailUnder", SettingKind.Score, "The command also fails if a recording's mean score is lower."),
        new("Junit", SettingKind.File, "The command also writes the results to this file, as JUnit XML."),
    ];

    /// <summary>The options of a test run. What <paramref name="own"/> sets wins over the settings.</summary>
    public static TestOptions ReadTestOptions(this Settings settings, TestOptions? own = null)
    {
        own ??= new TestOptions();
        return own with
        {
            OwnReportDirectory = own.OwnReportDirectory ?? settings.Text("ReportDir"),
            OwnMinScore = own.OwnMinScore ?? settings.Score("MinScore"),
            MinSsim = own.MinSsim ?? settings.Score("MinSsim"),
            OwnStrict = own.OwnStrict ?? settings.Flag("Strict"),
            OwnIntegrity = own.OwnIntegrity ?? settings.Flag("Integrity"),
            OwnConfine = own.OwnConfine ?? settings.Flag("Confine"),
            Hidden = own.Hidden || settings.Flag("Hidden") == true,
            StorageState = own.StorageState ?? settings.Text("StorageState"),
        };
    }

    /// <summary>For a command: the recordings' path.</summary>
    public static string RecordingsPath(this Settings settings) =>
        settings.Text("Recordings") ?? Path.Combine(settings.ProjectFolder ?? "", "recordings");

    /// <summary>For a command: the folder that reports are made in.</summary>
    public static string ReportsPath(this Settings settings) =>
        settings.Text("ReportDir") ?? Path.Combine(settings.ProjectFolder ?? "", new TestOptions().ReportDirectory);

    /// <summary>The command that starts the site at <paramref name="url"/>, or null if there is none.</summary>
    /// <param name="settings">Where to look.</param>
    /// <param name="url">An address, or a folder, which needs no command.</param>
    /// <param name="workingFolder">Where a command runs unless it comes from clonebench.json.</param>
    public static ServeCommand? ReadServeCommand(this Settings settings, string url, string workingFolder)
    {
        if (settings.Find("Serve") is not { } serve)
            return null;
        if (AddressIn(url) is not { } address)
        {
            return serve.Source == SettingSource.Flag
                ? throw new CloneBenchException($"--serve needs an address to wait for, such as localhost:5173, not \"{url}\".")
                : null;
        }

        if (serve.Source == SettingSource.ProjectFile)
        {
            // The file's command starts the file's site. A run against a preview or another port must not wait for it.
            if (settings.FileValues.ContainsKey("Url") && !settings.IsProjectSite(url))
                return null;
            workingFolder = settings.ProjectFolder!;
        }

        var timeout = settings.Duration("ServeTimeout") ?? ServeCommand.UsualTimeout;
        return new ServeCommand(serve.Text, workingFolder, address, timeout);
    }

    /// <summary>Whether <paramref name="url"/> is the folder that clonebench.json names, or lies on its host and port.</summary>
    public static bool IsProjectSite(this Settings settings, string url) =>
        settings.FileValues.GetValueOrDefault("Url")?.Text is { } own
        && (own == url || (AddressIn(own) is { } address && address.Authority == AddressIn(url)?.Authority));

    private static Uri? AddressIn(string urlOrFolder) => Path.Exists(urlOrFolder) ? null : Site.ParseUrl(urlOrFolder.Trim());
}
