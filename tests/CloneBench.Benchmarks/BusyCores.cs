namespace CloneBench.Benchmarks;

/// <summary>Keeps every core busy until it is disposed, as a build beside the tests would.</summary>
internal sealed class BusyCores : IDisposable
{
    private volatile bool _isDone;

    public BusyCores()
    {
        for (var core = 0; core < Environment.ProcessorCount; core++)
            new Thread(Spin) { IsBackground = true }.Start();
    }

    public void Dispose() => _isDone = true;

    private void Spin()
    {
        while (!_isDone)
            continue;
    }
}
