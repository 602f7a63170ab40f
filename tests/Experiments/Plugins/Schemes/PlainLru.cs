using ActorSsd.Firmware.Buffers;

namespace ActorSsd.Experiments.Tests.Plugins.Schemes;

/// <summary>LRU as a user would write it, to be held against the built-in one.</summary>
[BufferPolicy("plain-lru", Description = "LRU on a list")]
public class PlainLru(BufferGeometry geometry) : IBufferPolicy
{
    private readonly List<long> _oldestFirst = [];

    public void OnInsert(long page, bool dirty) => _oldestFirst.Add(page);

    public void OnHit(long page, bool write)
    {
        _oldestFirst.Remove(page);
        _oldestFirst.Add(page);
    }

    public virtual void OnDiscard(long page) => _oldestFirst.Remove(page);

    public virtual void Evict(int? lane, List<Victim> victims)
    {
        long oldest = _oldestFirst.First(page => lane is null || geometry.LaneOf(page) == lane);
        _oldestFirst.Remove(oldest);
        victims.Add(new Victim(oldest));
    }
}
