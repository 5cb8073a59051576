using System.Globalization;
using System.Xml.Linq;
using CloneBench.Common;
using CloneBench.Recordings;
using CloneBench.Results;

namespace CloneBench.Reports;

/// <summary>Results as JUnit XML, which most CI systems show: a suite for each recording and a case for each assertion.</summary>
internal static class JUnitReport
{
    /// <param name="path">The file to write.</param>
    /// <param name="outcomes">One for each recording.</param>
    /// <param name="failUnder">The lowest passing mean score, which is then a test case too.</param>
    public static void Save(string path, IEnumerable<RecordingOutcome> outcomes, double? failUnder)
    {
        var suites = outcomes.Select(outcome => outcome.Result is { } run ? SuiteOf(run, failUnder) : SuiteOf(outcome));
        var root = WithTotals(new XElement("testsuites", new XAttribute("name", "CloneBench"), suites));
        Disk.WriteText(path, $"<?xml version=\"1.0\" encoding=\"utf-8\"?>\n{root}\n");
    }

    private static XElement SuiteOf(RecordingOutcome broken)
    {
        var name = broken.Location.Name;
        var test = Case(name, $"{name}: the recording can be run", TimeSpan.Zero, Problem("error", broken.Error!.Message));
        return WithTotals(new XElement("testsuite", new XAttribute("name", Legal(name)), test));
    }

    private static XElement SuiteOf(RunResult run, double? failUnder)
    {
        var suite = new XElement(
            "testsuite",
            new XAttribute("name", Legal(run.Name)),
            new XAttribute("timestamp", run.Summary.StartedAt.UtcDateTime.ToString("s", CultureInfo.InvariantCulture)),
            new XElement("properties", Property("score", Verdict.Show(run.Score)), Property("report", run.ReportPath)),
            run.Assertions.Select(assertion => CaseOf(run, assertion))
        );
        if (failUnder is { } minimum)
        {
            var reason = FormattableString.Invariant($"The mean score {Verdict.Show(run.Score)} is under {minimum}.");
            var failure = run.Score < minimum ? Problem("failure", reason) : null;
            suite.Add(Case(run.Name, $"{run.Name}: the mean score is high enough", TimeSpan.Zero, failure));
        }

        return WithTotals(suite);
    }

    private static XElement CaseOf(RunResult run, AssertionResult assertion)
    {
        var name = Assertion.TestName(run.Name, assertion.Number, assertion.Description);
        var failure = assertion.Failure is { } reason ? Problem("failure", reason) : null;
        var test = Case(run.Name, name, assertion.Duration, failure);

        // Jenkins and GitLab read attachments from such lines. GitLab shows only the first, and wants a relative path.
        var attachments = assertion.Images.Reverse().Select(path => $"[[ATTACHMENT|{Path.GetRelativePath(".", path)}]]");
        var output = string.Join('\n', attachments.Prepend($"Score {Verdict.Show(assertion.Score)}"));
        test.Add(new XElement("system-out", Legal(output)));
        return test;
    }

    private static XElement Case(string recording, string name, TimeSpan duration, XElement? problem) =>
        new(
            "testcase",
            new XAttribute("classname", Legal(recording)),
            new XAttribute("name", Legal(name)),
            new XAttribute("time", Seconds(duration.TotalSeconds)),
            problem
        );

    private static XElement Problem(string kind, string message) =>
        new(kind, new XAttribute("message", Legal(message.Split('\n')[0])), Legal(message));

    private static XElement Property(string name, string value) =>
        new("property", new XAttribute("name", name), new XAttribute("value", Legal(value)));

    private static XElement WithTotals(XElement element)
    {
        var cases = element.Descendants("testcase").ToList();
        element.SetAttributeValue("tests", cases.Count);
        element.SetAttributeValue("failures", cases.Elements("failure").Count());
        element.SetAttributeValue("errors", cases.Elements("error").Count());
        element.SetAttributeValue("time", Seconds(cases.Sum(test => (double)test.Attribute("time")!)));
        return element;
    }

    private static string Seconds(double seconds) => seconds.ToString("0.000", CultureInfo.InvariantCulture);

    /// <summary>XML cannot hold most control characters, even escaped. Reading runes mends half a surrogate pair.</summary>
    private static string Legal(string text) =>
        string.Concat(
            text.EnumerateRunes().Select(rune => rune.Value is (< ' ' and not '\n') or 0xFFFE or 0xFFFF ? " " : rune.ToString())
        );
}
