using System.Runtime.CompilerServices;

namespace ActorSsd.Actors.Runtime;

internal interface IHeapKey<TKey>
{
    bool IsBefore(in TKey other);
}

/// <summary>A send for a later instant. The order within that instant is left until it has come.</summary>
internal readonly record struct TimeKey(long TimeNs, int Slot) : IHeapKey<TimeKey>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsBefore(in TimeKey other) => TimeNs < other.TimeNs;
}

/// <summary>A send for the present instant.</summary>
internal readonly record struct OrderKey(ulong Order, long Sequence, int Slot) : IHeapKey<OrderKey>
{
    // Without short circuits: which of two keys is first is a coin toss, and a processor pays for each wrong guess.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsBefore(in OrderKey other) => (Order < other.Order) | ((Order == other.Order) & (Sequence < other.Sequence));
}

/// <summary>
/// A binary heap that shows its first key in place. <see cref="PriorityQueue{TElement, TPriority}"/> copies it out.
/// </summary>
internal sealed class KeyHeap<TKey>
    where TKey : struct, IHeapKey<TKey>
{
    private TKey[] _keys = new TKey[16];

    public int Count { get; private set; }

    public ref readonly TKey First => ref _keys[0];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(TKey key)
    {
        if (Count == _keys.Length)
        {
            Array.Resize(ref _keys, 2 * Count);
        }

        TKey[] keys = _keys;
        int index = Count++;
        for (int parent; index > 0 && key.IsBefore(keys[parent = (index - 1) >> 1]); index = parent)
        {
            keys[index] = keys[parent];
        }

        keys[index] = key;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void RemoveFirst()
    {
        if (--Count > 0)
        {
            SinkLast();
        }
    }

    private void SinkLast()
    {
        TKey[] keys = _keys;
        int count = Count;
        TKey last = keys[count];
        int index = 0;
        for (int child = 1; child < count; index = child, child = (2 * index) + 1)
        {
            // The second child may be the last key itself, which then stops the search.
            child += keys[child + 1].IsBefore(keys[child]) ? 1 : 0;
            if (!keys[child].IsBefore(last))
            {
                break;
            }

            keys[index] = keys[child];
        }

        keys[index] = last;
    }
}
