using ActorSsd.Firmware.Collections;

namespace ActorSsd.Firmware.Ftls.Demand;

/// <summary>What a buffer policy that shares its RAM with the map must know of the map's cache.</summary>
internal sealed class MapUse(MapShape shape)
{
    private readonly Ranking _groupSizes = new(shape.TranslationPages, Math.Min(shape.Entries, shape.EntriesPerPage));
    private readonly IndexLists _ghosts = new(shape.Entries, 1);

    public long Misses { get; private set; }

    /// <summary>Misses of the entries that left last, which a somewhat larger cache would still have held.</summary>
    public long GhostHits { get; private set; }

    public int? LargestGroup => _groupSizes.Highest;

    /// <summary>Comes before the eviction for this miss, which could push the page out of the ghosts.</summary>
    public void OnMiss(int page)
    {
        Misses++;
        GhostHits += _ghosts.Remove(page) ? 1 : 0;
    }

    public void OnAdded(int page) => Resize(shape.GroupOf(page), +1);

    public void OnEvicted(int page)
    {
        Resize(shape.GroupOf(page), -1);
        _ghosts.MoveToEnd(0, page);
        if (_ghosts.CountOf(0) > shape.GhostEntries)
        {
            _ghosts.Remove(_ghosts.First(0)!.Value);
        }
    }

    private void Resize(int group, int change)
    {
        if ((_groupSizes.ScoreOf(group) ?? 0) + change is > 0 and int size)
        {
            _groupSizes.Set(group, size);
        }
        else
        {
            _groupSizes.Remove(group);
        }
    }
}
