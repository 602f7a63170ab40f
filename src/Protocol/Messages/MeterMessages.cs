using System.Collections.Immutable;
using ActorSsd.Protocol.Results;

namespace ActorSsd.Protocol.Messages;

/// <summary>Workload to meter: the first measured request is on its way.</summary>
internal sealed record WindowOpened : Message;

/// <summary>
/// Workload to meter, and on to channels that collect when idle or defer GC: the last measured request has completed.
/// </summary>
internal sealed record WindowClosed(
    HostFigures Host, LatencyByKind Latency, ImmutableArray<WorkloadFigures> Workloads, LoadFigures Load, Pace Pace) : Message
{
    public ZoneFigures? Zones { get; init; }

    public override string ToString() => $"WindowClosed {{ {Host.Requests} requests }}";
}

/// <summary>Workload to meter: nothing is left to do, not even the read-back.</summary>
internal sealed record WorkloadFinished(VerifyFigures? Verify) : Message;

/// <summary>Meter to the buffer, the channels and the planes.</summary>
internal sealed record ReadCounters : Message
{
    internal override Phase GetPhase() => Phase.Measure;
}

/// <summary>An actor's totals since the start. The channel is null for the buffer.</summary>
internal sealed record CountersRead(int? Channel, Counters Counters) : Message
{
    /// <summary>From a plane: its number in the channel.</summary>
    public int? Plane { get; init; }

    /// <summary>From a plane: how many of its blocks were erased never, once and so on, since its last reading.</summary>
    public ImmutableArray<long> BlocksByErases { get; init; } = [];

    /// <summary>From a mapper with several write points.</summary>
    public WritePointCounts? WritePoints { get; init; }

    public override string ToString() => "CountersRead { }";
}
