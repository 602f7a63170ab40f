using ActorSsd.Protocol;
using ActorSsd.Workloads.Basics;
using ActorSsd.Workloads.Settings;

namespace ActorSsd.Workloads.Generators;

/// <summary>Sends some writes back to regions that were written lately, and leaves the others to a pattern.</summary>
internal sealed class LocalPicker : IAddressPicker
{
    private readonly IAddressPicker _pattern;
    private readonly SlotSpace _space;
    private readonly SeededRandom _random;
    private readonly long _regionBytes;
    private readonly RecentRegions _regions;
    private readonly WeightedChoice<(Place Place, int After, int UpTo)> _returns;

    private LocalPicker(IAddressPicker pattern, SlotSpace space, GeneratorSettings settings, SeededRandom random)
    {
        (_pattern, _space, _random, _regionBytes) = (pattern, space, random, settings.RegionBytes);
        _regions = new RecentRegions(settings.RegionBytes, settings.Locality[^1].Recent);
        List<((Place, int, int), decimal)> returns = [((Place.ByPattern, 0, 0), 1 - settings.Locality.Sum(band => band.Share))];
        int after = 0;
        foreach (LocalityBand band in settings.Locality)
        {
            returns.Add(((Place.Next, after, band.Recent), band.Next));
            returns.Add(((Place.Again, after, band.Recent), band.Again));
            returns.Add(((Place.Near, after, band.Recent), band.Near));
            after = band.Recent;
        }

        _returns = new(returns);
    }

    private enum Place
    {
        ByPattern,
        Next,
        Again,
        Near,
    }

    /// <summary>The pattern itself, where no locality is set.</summary>
    public static IAddressPicker Over(IAddressPicker pattern, SlotSpace space, GeneratorSettings settings, SeededRandom random) =>
        settings.Locality.IsEmpty ? pattern : new LocalPicker(pattern, space, settings, random);

    public long Next(long length)
    {
        (Place place, int after, int upTo) = _returns.Next(_random);
        int ranks = Math.Min(upTo, _regions.Count) - after;
        long offset = ranks > 0
            ? _space.Place(SlotIn(_regions.At(after + 1 + (int)_random.NextBelow(ranks)), place), length)
            : _pattern.Next(length);
        _regions.Add(volume: 0, offset, length);
        return offset;
    }

    // A region that a write only crossed into has no start to repeat, and one that it left has no end to continue.
    private long SlotIn(RecentRegions.Region region, Place place) => place switch
    {
        Place.Next when region.LastEnd is long end => (end + _space.SlotBytes - 1) / _space.SlotBytes,
        Place.Again when region.Starts.Count > 0 => region.Starts[(int)_random.NextBelow(region.Starts.Count)] / _space.SlotBytes,
        _ => (region.Start + _random.NextBelow(_regionBytes)) / _space.SlotBytes,
    };
}
