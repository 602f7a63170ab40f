using ActorSsd.Firmware.Collections;
using ActorSsd.Protocol;

namespace ActorSsd.Firmware.Tests.Collections;

public class ChunkedArrayTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(70)]
    [InlineData(4096)]
    [InlineData(13_001)]
    public void It_agrees_with_a_plain_array_from_sparse_to_dense(int length)
    {
        (ChunkedArray<int> chunked, int[] plain, SeededRandom random) = (new(length), new int[length], new(length));
        for (int write = 1; write <= 1000; write++)
        {
            long index = random.NextBelow(length);
            Assert.Equal(plain[index] += write, chunked.At(index) += write);
            if (write % 20 == 0)
            {
                Assert.Equal(plain, Enumerable.Range(0, length).Select(other => chunked[other]).ToArray());
            }
        }
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(72)]
    [InlineData(2047)]
    [InlineData(2048)]
    public void An_index_outside_a_dense_chunk_is_refused(long index)
    {
        ChunkedArray<int> chunked = new(70) { [0] = 1 };

        Assert.Throws<IndexOutOfRangeException>(() => chunked[index]);
        Assert.Throws<IndexOutOfRangeException>(() => chunked[index] = 1);
    }

    [Fact]
    public void It_agrees_with_a_plain_array_when_a_few_elements_of_one_chunk_are_written_often()
    {
        const int Length = 1537;
        (ChunkedArray<int> chunked, int[] plain, SeededRandom random) = (new(Length), new int[Length], new(1));
        for (int write = 1; write <= 5000; write++)
        {
            long index = Length - 1 - random.NextBelow(100);
            Assert.Equal(plain[index] += write, chunked.At(index) += write);
        }

        Assert.Equal(plain, Enumerable.Range(0, Length).Select(index => chunked[index]));
    }

    [Fact]
    public void It_agrees_with_a_plain_array_when_one_value_sweeps_over_others()
    {
        const int Length = 21_001;
        (ChunkedArray<int> chunked, int[] plain, SeededRandom random) = (new(Length), new int[Length], new(1));
        for (int sweep = 1; sweep <= 200; sweep++)
        {
            int first = (int)random.NextBelow(Length), end = Math.Min(Length, first + (sweep % 3 == 0 ? 9000 : sweep));
            for (int index = first; index < end; index++)
            {
                plain[index] = chunked[index] = sweep % 5;
            }

            Assert.True(plain.SequenceEqual(Enumerable.Range(0, Length).Select(index => chunked[index])));
        }
    }
}
