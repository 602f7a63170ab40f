using System.Collections.Immutable;

namespace ActorSsd.Protocol.Settings;

/// <summary>
/// The simulated drive. The defaults are Chang and Wen's Table III. reference.conf says what each setting means.
/// </summary>
internal sealed record SimulationSettings
{
    public static ImmutableArray<RecordSetting> Declared { get; } = RecordSetting.AllOf(new SimulationSettings());

    [Setting("seed", Least = double.NegativeInfinity)]
    public long Seed { get; init; } = 1;

    [Setting("verify")]
    public bool Verify { get; init; }

    /// <summary>Whether each named workload also runs alone.</summary>
    [Setting("slowdown")]
    public bool Slowdown { get; init; }

    public DeviceSettings Device { get; init; } = new();

    public ControllerSettings Controller { get; init; } = new();

    public FtlSettings Ftl { get; init; } = new();

    public GcSettings Gc { get; init; } = new();

    public BufferSettings Buffer { get; init; } = new();

    public HostSettings Host { get; init; } = new();

    public SchemeValues SchemeValues { get; init; } = new();

    /// <summary>The users' classes that the settings may name.</summary>
    public ImmutableArray<Scheme> Plugins { get; init; } = [];

    /// <summary>
    /// Plans every step, sends every operation singly, and takes no other shortcut. Tests show that this changes no result.
    /// </summary>
    public bool WithoutBatching { get; init; }

    /// <summary>A copy with another value for one of a scheme's own settings.</summary>
    public SimulationSettings With(string key, object? value) => this with { SchemeValues = SchemeValues.With(key, value) };
}
