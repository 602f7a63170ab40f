namespace ActorSsd.Firmware.Collections;

/// <summary>
/// Pages or blocks from oldest to newest, each with a value. A key's lane is its remainder by the number of lanes.
/// Everything takes constant time, also finding the oldest of one lane.
/// </summary>
internal class LaneQueue<T>(int lanes)
    where T : struct
{
    private readonly Dictionary<long, Node> _nodes = [];

    // A dropped node would still point to the next. Once old, it would make .NET's collector keep every node that came after.
    private readonly Stack<Node> _spare = [];

    // Each ring starts and ends at a node that holds no key.
    private readonly Node _all = new(-1);
    private readonly Node[] _byLane = [.. Enumerable.Range(0, lanes).Select(_ => new Node(-1))];

    public int Count => _nodes.Count;

    public ref T this[long key] => ref _nodes[key].Value;

    public bool Contains(long key) => _nodes.ContainsKey(key);

    public void AddNewest(long key, T value = default)
    {
        Node node = _spare.TryPop(out Node? spare) ? spare : new Node(key);
        (node.Key, node.Value) = (key, value);
        _nodes.Add(key, node);
        node.LinkAfter(_all.Older, RingOf(key).OlderInLane);
    }

    /// <summary>Returns false if the key is not here.</summary>
    public bool MoveToNewest(long key)
    {
        if (_nodes.TryGetValue(key, out Node? node))
        {
            node.Unlink();
            node.LinkAfter(_all.Older, RingOf(key).OlderInLane);
        }

        return node is not null;
    }

    public void MoveToOldest(long key)
    {
        Node node = _nodes[key];
        node.Unlink();
        node.LinkAfter(_all, RingOf(key));
    }

    public bool Remove(long key) => Take(key) is not null;

    /// <summary>Removes the key and gives its value, or null if it is not here.</summary>
    public T? Take(long key)
    {
        if (!_nodes.Remove(key, out Node? node))
        {
            return null;
        }

        node.Unlink();
        _spare.Push(node);
        return node.Value;
    }

    public long? Oldest(int? lane) =>
        (lane is { } one ? _byLane[one].NewerInLane : _all.Newer).Key is >= 0 and long key ? key : null;

    public long? RemoveOldest(int? lane) => Oldest(lane) is { } key && Remove(key) ? key : null;

    public void KeepNewest(long count)
    {
        while (Count > Math.Max(0, count))
        {
            RemoveOldest(null);
        }
    }

    private Node RingOf(long key) => _byLane[key % _byLane.Length];

    private sealed class Node
    {
        public T Value;

        public Node(long key) => (Key, Older, Newer, OlderInLane, NewerInLane) = (key, this, this, this, this);

        public long Key { get; set; }

        public Node Older { get; private set; }

        public Node Newer { get; private set; }

        public Node OlderInLane { get; private set; }

        public Node NewerInLane { get; private set; }

        public void LinkAfter(Node older, Node olderInLane)
        {
            (Older, Newer, OlderInLane, NewerInLane) = (older, older.Newer, olderInLane, olderInLane.NewerInLane);
            Older.Newer = Newer.Older = OlderInLane.NewerInLane = NewerInLane.OlderInLane = this;
        }

        public void Unlink()
        {
            (Older.Newer, Newer.Older) = (Newer, Older);
            (OlderInLane.NewerInLane, NewerInLane.OlderInLane) = (NewerInLane, OlderInLane);
        }
    }
}

/// <summary>A queue whose keys need no value.</summary>
internal sealed class LaneQueue(int lanes) : LaneQueue<ValueTuple>(lanes);
