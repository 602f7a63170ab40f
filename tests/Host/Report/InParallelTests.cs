using ActorSsd.Host.Report;

namespace ActorSsd.Host.Tests.Report;

public class InParallelTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(InParallel.BatchSize)]
    [InlineData((10 * InParallel.BatchSize) + 1)]
    public void Results_keep_their_order(int count) =>
        Assert.Equal(Enumerable.Range(1, count), Enumerable.Range(0, count).SelectInParallel(item => item + 1));

    [Fact]
    public void The_first_failure_is_thrown_as_it_is_after_the_results_before_it()
    {
        List<int> seen = [];
        IEnumerable<int> results =
            Enumerable.Range(0, 20).SelectInParallel(item => item < 3 ? item : throw new InvalidDataException($"{item}"));

        Assert.Equal("3", Assert.Throws<InvalidDataException>(() => seen.AddRange(results)).Message);
        Assert.Equal([0, 1, 2], seen);
    }

    [Fact]
    public void No_more_than_a_batch_is_converted_ahead()
    {
        int converted = 0;

        _ = Enumerable.Range(0, 1000).SelectInParallel(_ => Interlocked.Increment(ref converted)).First();

        Assert.Equal(InParallel.BatchSize, converted);
    }
}
