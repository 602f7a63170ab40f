using System.Runtime.InteropServices;

namespace ActorSsd.Actors.Runtime;

/// <summary>
/// What is open under ids that count upward from 1. The recent ones, which are nearly all, lie in a ring and need no hashing.
/// </summary>
internal sealed class OpenIds<T>(Func<long, Exception> notOpen)
    where T : struct
{
    // The ring grows with need: a short one stays in the processor's cache.
    private const int ShortestRing = 16, LongestRing = 4096;
    private const long Vacant = 0;

    private readonly Dictionary<long, T> _older = [];
    private (long Id, T Value)[] _recent = new (long, T)[ShortestRing];

    /// <summary>By id.</summary>
    public IEnumerable<(long Id, T Value)> All => _recent
        .Where(entry => entry.Id != Vacant)
        .Concat(_older.Select(entry => (Id: entry.Key, entry.Value)))
        .OrderBy(entry => entry.Id);

    /// <summary>The reference holds until an id is added or removed.</summary>
    public ref T this[long id]
    {
        get
        {
            ref (long Id, T Value) entry = ref EntryFor(id);
            return ref entry.Id == id && id != Vacant ? ref entry.Value : ref Older(id);
        }
    }

    public bool Has(long id) => (EntryFor(id).Id == id && id != Vacant) || (_older.Count > 0 && _older.ContainsKey(id));

    public void Add(long id, T value) => Add(id) = value;

    /// <summary>Returns a default value for the caller to fill in, which saves copying a large one.</summary>
    public ref T Add(long id)
    {
        while (EntryFor(id).Id != Vacant && _recent.Length < LongestRing)
        {
            Grow();
        }

        ref (long Id, T Value) entry = ref EntryFor(id);
        if (entry.Id != Vacant)
        {
            _older.Add(entry.Id, entry.Value);
            entry.Value = default;
        }

        entry.Id = id;
        return ref entry.Value;
    }

    public T Take(long id)
    {
        ref (long Id, T Value) entry = ref EntryFor(id);
        if (entry.Id != id || id == Vacant)
        {
            return _older.Remove(id, out T older) ? older : throw notOpen(id);
        }

        T value = entry.Value;
        entry = default;
        return value;
    }

    private ref (long Id, T Value) EntryFor(long id) => ref _recent[id & (_recent.Length - 1)];

    private void Grow()
    {
        (long Id, T Value)[] old = _recent;
        _recent = new (long, T)[2 * old.Length];
        foreach ((long Id, T Value) entry in old)
        {
            if (entry.Id != Vacant)
            {
                EntryFor(entry.Id) = entry;
            }
        }
    }

    private ref T Older(long id)
    {
        if (!_older.ContainsKey(id))
        {
            throw notOpen(id);
        }

        return ref CollectionsMarshal.GetValueRefOrNullRef(_older, id);
    }
}
