using System.Runtime.InteropServices;

namespace ActorSsd.Actors.Runtime;

/// <summary>
/// What is open under ids that count upward from 1. The recent ones, which are nearly all, lie in a ring and need no hashing.
/// </summary>
internal sealed class OpenIds<T>(Func<long, Exception> notOpen)
    where T : struct
{
    private const int RingLength = 1024;
    private const long Vacant = 0;

    private readonly (long Id, T Value)[] _recent = new (long, T)[RingLength];
    private readonly Dictionary<long, T> _older = [];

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
            ref (long Id, T Value) entry = ref _recent[id & (RingLength - 1)];
            return ref entry.Id == id && id != Vacant ? ref entry.Value : ref Older(id);
        }
    }

    public void Add(long id, T value)
    {
        ref (long Id, T Value) entry = ref _recent[id & (RingLength - 1)];
        if (entry.Id != Vacant)
        {
            _older.Add(entry.Id, entry.Value);
        }

        (entry.Id, entry.Value) = (id, value);
    }

    public void Remove(long id)
    {
        ref (long Id, T Value) entry = ref _recent[id & (RingLength - 1)];
        if (entry.Id == id)
        {
            entry = default;
        }
        else
        {
            _older.Remove(id);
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
