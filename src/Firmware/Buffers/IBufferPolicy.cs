using ActorSsd.Protocol.Flash;
using ActorSsd.Protocol.Requests;

namespace ActorSsd.Firmware.Buffers;

/// <summary>
/// Orders the buffered pages for eviction. It sees host page numbers, and never their data or the clock.
/// A page that is not buffered gets <see cref="OnMiss"/>, then any evictions that make room for it, then <see cref="OnInsert"/>;
/// no other page enters or is hit in between. It hears of reads only when they are cached.
/// An evicted page keeps its slot until it is programmed, so the policy may hold fewer pages than a full buffer has slots.
/// </summary>
public interface IBufferPolicy
{
    /// <summary>The slots that the policy has handed to the mapping caches; negative if it has taken RAM from them.</summary>
    internal int SlotsGivenUp => 0;

    /// <summary>
    /// A request is about to be served, before any of its pages. Reads are told here even when they are not cached.
    /// </summary>
    void OnRequest(in HostRequest request)
    {
    }

    /// <summary>The page is not buffered, and is about to be.</summary>
    void OnMiss(long page)
    {
    }

    /// <summary>A write makes a dirty page, a cached read a clean one.</summary>
    void OnInsert(long page, bool dirty);

    /// <summary>A write makes the page dirty.</summary>
    void OnHit(long page, bool write);

    /// <summary>A request for this buffered page has joined the queue: make it the most recent, but count no reference.</summary>
    void OnQueued(long page)
    {
    }

    /// <summary>The host trimmed this buffered page.</summary>
    void OnDiscard(long page);

    internal void OnLaneReport(int lane, LaneReport report)
    {
    }

    /// <summary>
    /// Adds the best victim of one lane, or of all if the lane is null, and forgets it. A victim may be a group of pages,
    /// which are written in the order given. It must add at least one buffered page if it holds any of that lane.
    /// </summary>
    void Evict(int? lane, List<Victim> victims);
}
