using ActorSsd.Protocol;
using ActorSsd.Workloads.Settings;

namespace ActorSsd.Workloads.Generators;

/// <summary>
/// A generator in the place of a trace that Chang and Wen (ACM TECS 13(2s), 2014) never published, with the figures of their
/// Table II. It is fitted to what they say of the workload, and to none of their results.
/// </summary>
internal sealed record StandIn(
    string Name, long VolumeBytes, decimal WrittenGiB, Func<GeneratorSettings, long, SeededRandom, IRequestPattern> Create)
{
    private static readonly StandIn Desktop =
        new("Desktop", 40 * ByteSize.GiB, 81.2m, (settings, range, random) => new DesktopPattern(settings, range, random));

    private static readonly StandIn Multimedia =
        new("Multimedia", 20 * ByteSize.GiB, 19.8m, (_, range, random) => new MultimediaPattern(range, random));

    public string Label => $"stand-in for Chang and Wen's {Name} workload";

    public static StandIn? For(AccessPattern pattern) => pattern switch
    {
        AccessPattern.DesktopStandIn => Desktop,
        AccessPattern.MultimediaStandIn => Multimedia,
        _ => null,
    };

    /// <summary>The paper's total, scaled so that a range of any size is overwritten as often as their volume was.</summary>
    public long TotalBytesFor(long rangeBytes) => (long)(WrittenGiB * ByteSize.GiB / VolumeBytes * rangeBytes);
}
