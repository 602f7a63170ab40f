using ActorSsd.Firmware.Collections;
using ActorSsd.Protocol;

namespace ActorSsd.Firmware.Tests.Collections;

public class LaneQueueTests
{
    private const int Lanes = 3;

    [Fact]
    public void It_agrees_with_a_plain_list_while_keys_come_move_and_go()
    {
        (LaneQueue<int> queue, List<(long Key, int Value)> plain, SeededRandom random) = (new(Lanes), [], new(1));
        for (int step = 1; step <= 5000; step++)
        {
            long key = random.NextBelow(20);
            int place = plain.FindIndex(entry => entry.Key == key);
            if (place < 0)
            {
                queue.AddNewest(key, step);
                plain.Add((key, step));
            }
            else
            {
                (long Key, int Value) entry = plain[place];
                plain.RemoveAt(place);
                switch (random.NextBelow(3))
                {
                    case 0:
                        Assert.Equal(entry.Value, queue.Take(key));
                        break;
                    case 1:
                        Assert.True(queue.MoveToNewest(key));
                        plain.Add(entry);
                        break;
                    default:
                        queue.MoveToOldest(key);
                        plain.Insert(0, entry);
                        break;
                }
            }

            Assert.Equal(plain.Count, queue.Count);
            Assert.All(plain, entry => Assert.Equal(entry.Value, queue[entry.Key]));
            Assert.All(new int?[] { null, 0, 1, 2 }, lane => Assert.Equal(
                plain.Select(entry => (long?)entry.Key).FirstOrDefault(each => lane is null || each % Lanes == lane),
                queue.Oldest(lane)));
        }
    }

    [Fact]
    public void Once_it_is_full_keys_pass_through_it_without_new_objects()
    {
        const int Keys = 10_000;
        var queue = new LaneQueue(Lanes);
        long BytesToPass(long firstKey)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            for (long key = firstKey; key < firstKey + Keys; key++)
            {
                queue.AddNewest(key);
                queue.KeepNewest(8);
            }

            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        BytesToPass(0);

        // An object for each key would take at least 24 bytes; the runtime may take a few of its own.
        Assert.InRange(BytesToPass(Keys), 0, Keys);
    }
}
