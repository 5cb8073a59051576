using System.Xml;
using System.Xml.Linq;

namespace CloneBench.Agents.Snapshots;

/// <summary>An agent's .csproj or .props file, read as plain XML. MSBuild would run whatever the file tells it to.</summary>
internal sealed class DotnetProjectFile
{
    public const string WebSdk = "Microsoft.NET.Sdk.Web";
    public const string WebAssemblySdk = "Microsoft.NET.Sdk.BlazorWebAssembly";

    private readonly XElement _root;

    private DotnetProjectFile(XElement root) => _root = root;

    public string? Sdk => (string?)_root.Attribute("Sdk");

    public bool IsSite => Sdk is WebSdk or WebAssemblySdk;

    /// <summary>A file that does not parse counts as a web project, whose build then fails and says why.</summary>
    public static DotnetProjectFile Parse(byte[] xml)
    {
        try
        {
            // A reader of our own refuses a DTD.
            using var reader = XmlReader.Create(new MemoryStream(xml));
            return new(XElement.Load(reader));
        }
        catch (XmlException)
        {
            return new(new XElement("Project", new XAttribute("Sdk", WebSdk)));
        }
    }

    public string? Property(string name) => Named(name).LastOrDefault()?.Value.Trim();

    /// <summary>The items of one type, such as <c>PackageReference</c>.</summary>
    public IEnumerable<(string Include, string? Version)> Items(string type) =>
        from item in Named(type)
        let include = (string?)item.Attribute("Include")
        where include is not null
        select (include, (string?)item.Attribute("Version") ?? (string?)item.Element("Version"));

    private IEnumerable<XElement> Named(string name) => _root.Descendants().Where(element => element.Name.LocalName == name);
}
