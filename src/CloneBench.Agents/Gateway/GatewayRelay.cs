using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using CloneBench.Agents.Host;
using CloneBench.Agents.Sandboxes;
using CloneBench.Common;

namespace CloneBench.Agents.Gateway;

/// <summary>
/// Connects a job to its gateway. A folder with the gateway's socket and relay.mjs is mounted in the sandbox, and that
/// script offers the socket as a port on the sandbox's own loopback.
/// </summary>
internal sealed class GatewayRelay : IDisposable
{
    private const string SocketName = "socket";
    private const string ScriptName = "relay.mjs";

    /// <summary>The names under which an agent may ask for its own dev server.</summary>
    private const string LoopbackNames = "localhost,.localhost,127.0.0.1,0.0.0.0,::1";

    /// <summary>The path of a Unix socket may have about 100 bytes, and ours adds 60 to the temporary folder's.</summary>
    private const int MaxTempPathLength = 40;

    private const UnixFileMode OwnerOnly = (UnixFileMode)0b111_000_000;
    private const UnixFileMode ReadableByAll = (UnixFileMode)0b110_100_100;
    private const UnixFileMode WritableByAll = (UnixFileMode)0b110_110_110;

    private readonly GatewayOptions _options;
    private readonly string _privateFolder;
    private readonly Mount _shared;

    public GatewayRelay(GatewayOptions options)
    {
        _options = options;
        var temp = Path.GetTempPath().Length <= MaxTempPathLength ? Path.GetTempPath() : "/tmp";
        RemoveLeftovers(temp, $"clonebench-{options.Name}-*");

        // The job may run as another user, so the inner folder is open to all. The outer one keeps everyone else out.
        _privateFolder = Path.Combine(temp, $"clonebench-{options.Name}-{Path.GetRandomFileName()}");
        _shared = new Mount(Path.Combine(_privateFolder, "in"), "/opt/gateway");
        Disk.Change(_privateFolder, CreateFolders);
        GatewayEndPoint = options.LoopbackAlias is null
            ? new UnixDomainSocketEndPoint(Path.Combine(_shared.Host, SocketName))
            : new IPEndPoint(IPAddress.Loopback, PortAllocator.Take());
    }

    /// <summary>Where the gateway listens, outside the sandbox.</summary>
    public EndPoint GatewayEndPoint { get; }

    /// <summary>Where the job finds it. The port is free on this machine too, for a job that shares its network.</summary>
    public int Port { get; } = PortAllocator.Take();

    public Uri Address => new UriBuilder(Uri.UriSchemeHttp, "127.0.0.1", Port).Uri;

    public void OpenSocketToSandbox()
    {
        if (GatewayEndPoint is UnixDomainSocketEndPoint)
            SetMode(Path.Combine(_shared.Host, SocketName), WritableByAll);
    }

    /// <summary>The same job, run by the relay and told of the gateway.</summary>
    public SandboxJob Connect(SandboxJob job, Sandbox sandbox)
    {
        var folder = sandbox.PathOf(_shared);
        return job with
        {
            Command = ["node", $"{folder}/{ScriptName}", Settings(folder), .. job.Command],
            Mounts = [.. job.Mounts, _shared],
            OnlyThroughGateway = _options.IsOnlyWayOut,
            Variables = new Dictionary<string, string>(ProxyVariables().UnionBy(job.Variables, variable => variable.Key)),
        };
    }

    public void Dispose() => RemoveLeftovers(Path.GetDirectoryName(_privateFolder)!, Path.GetFileName(_privateFolder));

    private static void RemoveLeftovers(string temp, string pattern)
    {
        foreach (var folder in Directory.GetDirectories(temp, pattern))
        {
            try
            {
                Directory.Delete(folder, recursive: true);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                // It is another user's, and holds nothing that we need.
            }
        }
    }

    private static void SetMode(string path, UnixFileMode mode)
    {
        if (!OperatingSystem.IsWindows())
            File.SetUnixFileMode(path, mode);
    }

    private void CreateFolders()
    {
        Directory.CreateDirectory(_privateFolder);
        SetMode(_privateFolder, OwnerOnly);
        Directory.CreateDirectory(_shared.Host);
        SetMode(_shared.Host, Posix.Executable);
        var script = Path.Combine(_shared.Host, ScriptName);
        File.WriteAllText(script, BuiltInFiles.Text($"agents/shared/scripts/{ScriptName}"));
        SetMode(script, ReadableByAll);
    }

    private string Settings(string folder)
    {
        object gateway = GatewayEndPoint is IPEndPoint tcp
            ? new { host = _options.LoopbackAlias, port = tcp.Port }
            : new { path = $"{folder}/{SocketName}" };
        var forwards = _options
            .Hosts.Where(rule => _options.IsOnlyWayOut && rule.IsLoopback)
            .Select(rule => new
            {
                address = rule.Name == "localhost" ? "127.0.0.1" : rule.Name,
                port = rule.Port,
                target = rule.ToString(),
            })
            .DistinctBy(forward => (forward.address, forward.port));
        return JsonSerializer.Serialize(
            new
            {
                gateway,
                port = Port,
                forwards,
            }
        );
    }

    private Dictionary<string, string> ProxyVariables()
    {
        if (!_options.IsOnlyWayOut)
        {
            // The job keeps the user's proxy, which must not get the calls for the relay.
            var usersOwn = _options.Environment("no_proxy") ?? _options.Environment("NO_PROXY");
            var exceptions = usersOwn?.Trim() == "*" ? "*" : $"{LoopbackNames},{usersOwn}".TrimEnd(',');
            return new() { ["NO_PROXY"] = exceptions, ["no_proxy"] = exceptions };
        }

        var proxy = Address.GetLeftPart(UriPartial.Authority);
        return new()
        {
            ["HTTP_PROXY"] = proxy,
            ["http_proxy"] = proxy,
            ["HTTPS_PROXY"] = proxy,
            ["https_proxy"] = proxy,
            ["NO_PROXY"] = LoopbackNames,
            ["no_proxy"] = LoopbackNames,
            // Without this, fetch() in Node.js ignores the others.
            ["NODE_USE_ENV_PROXY"] = "1",
        };
    }
}
