using ActorSsd.Firmware.Buffers;

namespace SecondChance;

/// <summary>
/// FIFO, but a page that was hit goes round the queue again, up to <c>chances</c> times. With one, it is CLOCK.
/// </summary>
[BufferPolicy("second-chance", Description = "FIFO that sends a page that was hit round again")]
public sealed class SecondChancePolicy : IBufferPolicy
{
    private readonly BufferGeometry _geometry;
    private readonly int _chances;
    private readonly List<long> _oldestFirst = [];
    private readonly Dictionary<long, int> _chancesLeft = [];

    public SecondChancePolicy(BufferGeometry geometry, int chances = 1)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(chances);
        (_geometry, _chances) = (geometry, chances);
    }

    public void OnInsert(long page, bool dirty) => Enqueue(page, chancesLeft: 0);

    public void OnHit(long page, bool write) => _chancesLeft[page] = Math.Min(_chances, _chancesLeft[page] + 1);

    public void OnDiscard(long page)
    {
        _oldestFirst.Remove(page);
        _chancesLeft.Remove(page);
    }

    public void Evict(int? lane, List<Victim> victims)
    {
        while (victims.Count == 0)
        {
            long oldest = _oldestFirst.First(page => lane is null || _geometry.LaneOf(page) == lane);
            int chancesLeft = _chancesLeft[oldest];
            OnDiscard(oldest);
            if (chancesLeft > 0)
            {
                Enqueue(oldest, chancesLeft - 1);
            }
            else
            {
                victims.Add(new Victim(oldest));
            }
        }
    }

    private void Enqueue(long page, int chancesLeft)
    {
        _oldestFirst.Add(page);
        _chancesLeft[page] = chancesLeft;
    }
}
