using ActorSsd.Firmware.Ftls;
using ActorSsd.Firmware.Victims;
using ActorSsd.Protocol;

namespace ActorSsd.Firmware.Tests.Victims;

public class DeferredGreedyTests
{
    private const int Blocks = 40;

    [Theory]
    [InlineData(8, 30, false, true)]
    [InlineData(128, 30, true, true)]
    [InlineData(4, 11, true, true)]
    [InlineData(64, 5, false, true)]
    [InlineData(64, 30, true, false)]
    public void Counting_ends_as_it_does_when_greedy_hears_of_every_write(int places, int full, bool ownWritePoint, bool decayed)
    {
        long[] StateAfter(Func<GreedyVictims, IVictimPolicy> wrap)
        {
            GreedyVictims greedy = new(new LaneGeometry(places, full, Blocks, StartBelowBlocks: 2, Filled: true));
            CountedPool pool = new(Blocks, places, full * places, 2 * places, ownWritePoint);
            ValidCounts counts = new(pool, wrap(greedy), new SeededRandom(1));
            (decayed ? (Action)counts.StartDecayed : counts.StartFilled)();
            counts.Run(turnovers: 4, untilVictimIsDue: false);
            return
            [
                counts.Now, counts.Host.Left, counts.Gc.Left, .. Enumerable.Range(0, Blocks).Select(counts.ValidIn),
                .. counts.Full, .. counts.Free, .. counts.Emptied, .. Drain(greedy),
            ];
        }

        Assert.Equal(StateAfter(greedy => new Disguised(greedy)), StateAfter(greedy => greedy));
    }

    private static IEnumerable<int> Drain(GreedyVictims greedy)
    {
        while (greedy.HasCandidate)
        {
            int best = greedy.Best(now: 0);
            greedy.Remove(best);
            yield return best;
        }
    }

    private sealed class Disguised(GreedyVictims greedy) : IVictimPolicy
    {
        public bool HasCandidate => greedy.HasCandidate;

        public int Best(long now) => greedy.Best(now);

        public void Update(int block, int validPages, long now) => greedy.Update(block, validPages, now);

        public void Remove(int block) => greedy.Remove(block);
    }
}
