namespace ActorSsd.Host.Report;

/// <summary>The keys that many runs share, kept once. A run then holds only a row of values.</summary>
internal sealed class Columns<T>(T absent)
{
    private readonly OrderedDictionary<string, int> _places = [];

    /// <summary>In the order in which they first came.</summary>
    public IReadOnlyList<string> Keys => _places.Keys;

    public T[] RowOf(IEnumerable<(string Key, T Value)> fields)
    {
        List<T> row = [];
        foreach ((string key, T value) in fields)
        {
            _places.TryAdd(key, _places.Count);
            row.AddRange(Enumerable.Repeat(absent, _places.Count - row.Count));
            row[_places[key]] = value;
        }

        return [.. row];
    }

    public T Find(T[] row, string key) => _places.TryGetValue(key, out int place) && place < row.Length ? row[place] : absent;
}
