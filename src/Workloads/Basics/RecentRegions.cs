namespace ActorSsd.Workloads.Basics;

/// <summary>
/// The regions that were written last, and where in each. A generator draws from it and <c>trace locality</c> counts against it,
/// so that both mean the same by a share.
/// </summary>
internal sealed class RecentRegions(long regionBytes, int mostRegions)
{
    private readonly List<Region> _oldestFirst = [];
    private readonly Dictionary<(int Volume, long Start), Region> _known = [];

    public int Count => _oldestFirst.Count;

    /// <summary>Rank 1 is the region that was written last.</summary>
    public Region At(int rank) => _oldestFirst[^rank];

    /// <summary>0 if the address is in no recent region.</summary>
    public int RankOf(int volume, long offset) =>
        _known.TryGetValue(KeyOf(volume, offset), out Region? region) ? Count - PlaceOf(region) : 0;

    /// <summary>The region where the write ends becomes the last, since a write that continues it starts there.</summary>
    public void Add(int volume, long offset, long length)
    {
        Touch(volume, offset).AddStart(offset);
        Touch(volume, offset + length).LastEnd = offset + length;
    }

    private (int Volume, long Start) KeyOf(int volume, long offset) => (volume, offset - (offset % regionBytes));

    private int PlaceOf(Region region)
    {
        int place = Count - 1;
        while (_oldestFirst[place] != region)
        {
            place--;
        }

        return place;
    }

    private Region Touch(int volume, long offset)
    {
        (int Volume, long Start) key = KeyOf(volume, offset);
        if (_known.TryGetValue(key, out Region? region))
        {
            _oldestFirst.RemoveAt(PlaceOf(region));
        }
        else
        {
            if (Count == mostRegions)
            {
                _known.Remove((_oldestFirst[0].Volume, _oldestFirst[0].Start));
                _oldestFirst.RemoveAt(0);
            }

            _known[key] = region = new Region(key.Volume, key.Start);
        }

        _oldestFirst.Add(region);
        return region;
    }

    internal sealed class Region(int volume, long start)
    {
        private const int MostStarts = 32;

        private readonly List<long> _starts = [];

        public int Volume => volume;

        public long Start => start;

        /// <summary>Of the last write that ended here.</summary>
        public long? LastEnd { get; set; }

        /// <summary>Of the last writes that started here.</summary>
        public IReadOnlyList<long> Starts => _starts;

        public void AddStart(long offset)
        {
            if (_starts.Count == MostStarts)
            {
                _starts.RemoveAt(0);
            }

            _starts.Add(offset);
        }
    }
}
