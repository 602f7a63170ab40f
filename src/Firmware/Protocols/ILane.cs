using ActorSsd.Protocol.Events;

namespace ActorSsd.Firmware.Protocols;

/// <summary>A lane as its channel's <see cref="ICoordinationProtocol"/> sees it. Only ActorSsd implements this.</summary>
public interface ILane
{
    /// <summary>The channel that it is on.</summary>
    IChannel Channel { get; }

    /// <summary>Counted over the whole drive.</summary>
    int Index { get; }

    /// <summary>Erased blocks that nothing has claimed.</summary>
    int FreeBlocks { get; }

    /// <summary>The GC that it is in, or <see cref="Activity.Host"/>.</summary>
    Activity Activity { get; }

    /// <summary>Whether a request waits for it, or the buffer holds a dirty page of it.</summary>
    bool HasWork { get; }

    /// <summary>Whether the buffer is full, and holds nothing for this lane.</summary>
    bool IsStarved { get; }
}
