using System.Collections.Immutable;
using ActorSsd.Protocol.Flash;
using ActorSsd.Protocol.Messages;

namespace ActorSsd.Actors.Dies;

/// <summary>The request that a plan serves, and what its operations have found and cost so far. GC's plans serve none.</summary>
internal struct ServedRequest
{
    public long? Ticket { get; set; }

    /// <summary>The message that asked for it, which says whose work it is.</summary>
    public LaneMessage? Job { get; set; }

    /// <summary>What a host read wants of its page. Null is all of it.</summary>
    public long? BytesWanted { get; set; }

    public PageData DataToWrite { get; set; }

    /// <summary>The same for each page of a word line.</summary>
    public ImmutableArray<PageData> PagesToWrite { get; set; }

    /// <summary>
    /// Whether the plan is one command, as the pages of a word line are: all cross the bus, and are then programmed.
    /// </summary>
    public bool OneShot { get; set; }

    public bool Slc { get; set; }

    /// <summary>Since when the die could have begun on it, for a cache read or program. Null gives it no head start.</summary>
    public long? WaitingSinceNs { get; set; }

    public bool FoundNothing { get; set; }

    public PageData DataRead { get; set; }

    public long FlashNs { get; set; }

    /// <summary>A part of <see cref="FlashNs"/>.</summary>
    public long RetryNs { get; set; }

    public long BusNs { get; set; }

    /// <summary>The part of <see cref="BusNs"/> in which another die had the bus.</summary>
    public long BusWaitNs { get; set; }
}
