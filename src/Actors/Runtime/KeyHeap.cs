using System.Runtime.CompilerServices;

namespace ActorSsd.Actors.Runtime;

internal readonly record struct CalendarKey(long TimeNs, ulong Order, long Sequence, int Slot)
{
    // Without short circuits: which of two keys is first is a coin toss, and a processor pays for each wrong guess.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsBefore(in CalendarKey other) => (TimeNs < other.TimeNs)
        | ((TimeNs == other.TimeNs) & ((Order < other.Order) | ((Order == other.Order) & (Sequence < other.Sequence))));
}

/// <summary>
/// A binary heap that shows its first key in place. <see cref="PriorityQueue{TElement, TPriority}"/> copies it out.
/// </summary>
internal sealed class KeyHeap
{
    private CalendarKey[] _keys = new CalendarKey[16];

    public int Count { get; private set; }

    public ref readonly CalendarKey First => ref _keys[0];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(CalendarKey key)
    {
        if (Count == _keys.Length)
        {
            Array.Resize(ref _keys, 2 * Count);
        }

        CalendarKey[] keys = _keys;
        int index = Count++;
        for (int parent; index > 0 && key.IsBefore(keys[parent = (index - 1) / 2]); index = parent)
        {
            keys[index] = keys[parent];
        }

        keys[index] = key;
    }

    public void RemoveFirst()
    {
        CalendarKey[] keys = _keys;
        int count = --Count;
        int index = 0;
        for (int child = 1; child < count; index = child, child = (2 * index) + 1)
        {
            // The second child may be the last key itself, which then stops the search.
            child += keys[child + 1].IsBefore(keys[child]) ? 1 : 0;
            if (!keys[child].IsBefore(keys[count]))
            {
                break;
            }

            keys[index] = keys[child];
        }

        keys[index] = keys[count];
    }
}
