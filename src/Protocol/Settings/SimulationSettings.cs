namespace ActorSsd.Protocol.Settings;

/// <summary>The simulated drive. The defaults are Chang and Wen's Table III, and equal those of reference.conf.</summary>
internal sealed record SimulationSettings
{
    public long Seed { get; init; } = 1;

    /// <summary>Check every read, and a final read-back, against an independent record of the writes.</summary>
    public bool Verify { get; init; }

    public DeviceSettings Device { get; init; } = new();

    public FtlSettings Ftl { get; init; } = new();

    public GcSettings Gc { get; init; } = new();

    public BufferSettings Buffer { get; init; } = new();

    public SchedulerSettings Scheduler { get; init; } = new();

    public HostSettings Host { get; init; } = new();

    /// <summary>
    /// Plans every step and sends every operation singly. Tests use it to show that batching changes no result.
    /// </summary>
    public bool WithoutShortcuts { get; init; }

    /// <summary>The users' classes that this drive runs.</summary>
    public IEnumerable<Plugin> Plugins =>
        new[] { Ftl.Plugin, Gc.CoordinationPlugin, Gc.VictimPlugin, Buffer.Plugin }.OfType<Plugin>();
}
