using System.Buffers;
using System.Collections.Immutable;
using ActorSsd.Firmware.Collections;
using ActorSsd.Protocol;

namespace ActorSsd.Firmware.Ftls;

/// <summary>A lane's steady state that was computed: what its planes have to know.</summary>
/// <param name="ProgrammedPages">Of each block.</param>
/// <param name="PageAt">The logical page that is valid in a physical one, until the FTL is next used.</param>
internal sealed record ComputedState(ImmutableArray<int> ProgrammedPages, Func<int, int> PageAt);

/// <summary>Deals a lane's logical pages out over its blocks at random, so many to each as its count says.</summary>
internal static class ShuffledPages
{
    public static void Deal(
        ValidCounts counts,
        ImmutableArray<int> programmed,
        LaneGeometry lane,
        SeededRandom random,
        AddressMap locationOf,
        AddressMap pageAt)
    {
        int[] locations = ArrayPool<int>.Shared.Rent(lane.FilledPages), pages = ArrayPool<int>.Shared.Rent(lane.PhysicalPages);
        int dealt = 0;
        for (int block = 0; block < programmed.Length; block++)
        {
            Shuffle(locations, dealt, block * lane.PagesPerBlock, programmed[block], counts.ValidIn(block), random);
            dealt += counts.ValidIn(block);
        }

        pages.AsSpan(0, lane.PhysicalPages).Fill(AddressMap.None);
        for (int page = 0; page < dealt; page++)
        {
            pages[locations[page]] = page;
        }

        locationOf.Load(locations.AsSpan(0, dealt));
        pageAt.Load(pages.AsSpan(0, lane.PhysicalPages));
        ArrayPool<int>.Shared.Return(locations);
        ArrayPool<int>.Shared.Return(pages);
    }

    // Knuth's selection sampling picks the valid places, and each joins a shuffle that grows from the inside. One that is not
    // picked goes just past the end, where the next overwrites it: a branch would often be mispredicted.
    private static void Shuffle(int[] locations, int dealt, int location, int places, int valid, SeededRandom random)
    {
        for (int end = dealt + valid; dealt < end; places--)
        {
            int picked = ((int)Math.BigMul(random.NextBits(), (ulong)places, out ulong fraction) - (end - dealt)) >> 31;
            int other = dealt + (((int)Math.BigMul(fraction, (ulong)dealt + 1, out _) - dealt) & picked);
            locations[dealt] = locations[other];
            locations[other] = location++;
            dealt -= picked;
        }
    }
}
