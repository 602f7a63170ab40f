using ActorSsd.Protocol;

namespace ActorSsd.Firmware.Tests;

public class RandomPartTests
{
    [Fact]
    public void No_two_parts_of_a_run_draw_alike()
    {
        RandomPart[] single = [RandomPart.Scatter, RandomPart.PluggedPolicy, RandomPart.PluggedFtl];

        Assert.Distinct(
            from part in Enum.GetValues<RandomPart>()
            from index in Enumerable.Range(0, single.Contains(part) ? 1 : 1000)
            select SeededRandom.ForPart(seed: 1, part, index).NextBits());
    }

    [Fact]
    public void A_draw_from_nothing_is_refused() =>
        Assert.Throws<ArgumentOutOfRangeException>(() => new SeededRandom(1).NextBelow(0));
}
