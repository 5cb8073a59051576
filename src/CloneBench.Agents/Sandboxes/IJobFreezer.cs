namespace CloneBench.Agents.Sandboxes;

/// <summary>Halts all processes of a running job, and later lets them go on where they were.</summary>
internal interface IJobFreezer
{
    /// <summary>False if some of the job may still be running.</summary>
    Task<bool> FreezeAsync();

    /// <summary>False if any of the job has run since it was frozen.</summary>
    bool IsStillFrozen();

    Task ThawAsync();
}
