using ActorSsd.Firmware.Drives;
using ActorSsd.Firmware.Schedulers;
using ActorSsd.Protocol.Requests;
using static ActorSsd.Protocol.Requests.RequestKind;

namespace ActorSsd.Firmware.Tests.Schedulers;

public class SchedulerTests
{
    [Fact]
    public void Zones_takes_all_reads_and_then_all_writes_from_each_zone_in_turn()
    {
        ZoneScheduler scheduler = new(new SchedulerGeometry(100), zones: 2);
        Add(scheduler, (Write, 10), (Write, 30), (Write, 70), (Read, 20), (Read, 40), (Read, 90));

        Assert.Equal(["4 6 5", "1 3 2"], Batches(scheduler));
    }

    [Fact]
    public void Zones_merges_reads_or_writes_that_continue_each_other()
    {
        ZoneScheduler scheduler = new(new SchedulerGeometry(100), zones: 2);
        Add(scheduler, (Write, 10), (Write, 30), (Write, 11), (Trim, 12), (Write, 49), (Write, 50), (Trim, 13));

        Assert.Equal(["1+3 6 2 4 5 7"], Batches(scheduler));
    }

    [Fact]
    public void Zones_gives_each_direction_its_number_of_batches()
    {
        ZoneScheduler scheduler = new(new SchedulerGeometry(100), readBatches: 3, writeBatches: 2);
        string directions = "";
        for (int batch = 0; batch < 10; batch++)
        {
            Add(scheduler, (Read, 2 * batch), (Write, 50 + (2 * batch)));
            directions += Batches(scheduler).First()[0] == '1' ? 'R' : 'W';
        }

        Assert.Equal("RRRWWRRRWW", directions);
    }

    [Fact]
    public void Noop_with_a_depth_merges_what_waits_before_and_behind_the_oldest()
    {
        NoopScheduler scheduler = new(depth: 2);
        Add(scheduler, (Write, 10), (Read, 11), (Write, 9), (Write, 40), (Write, 8), (Read, 12), (Trim, 41));

        Assert.Equal(["5+3+1 2+6", "4 7"], Batches(scheduler));
    }

    [Fact]
    public void Cfq_sweeps_upward_and_starts_again_at_the_lowest()
    {
        CfqScheduler scheduler = new(depth: 2);
        Add(scheduler, (Read, 50), (Write, 30), (Read, 70));
        string first = Batches(scheduler).First();
        Add(scheduler, (Read, 10));

        Assert.Equal(["2 1", "3 1"], [first, .. Batches(scheduler)]);
    }

    [Fact]
    public void Anticipatory_counts_a_step_back_double_and_keeps_writes_from_sharing_the_drive_with_reads()
    {
        AnticipatoryScheduler scheduler = new(waitNs: 0);
        Add(scheduler, (Read, 50));
        string first = Batches(scheduler).Single();
        Add(scheduler, (Write, 51), (Read, 45), (Read, 60), (Read, 49));

        Assert.Equal(["1", "4 2 3", "1"], [first, .. Batches(scheduler)]);
    }

    [Fact]
    public void A_flush_keeps_its_place_among_the_writes_but_not_among_the_reads()
    {
        DeadlineScheduler scheduler = new();
        Add(scheduler, (Write, 50), (Flush, 0), (Write, 60), (Read, 70));

        Assert.Equal(["4 1 2 3"], Batches(scheduler));
    }

    [Fact]
    public void Deadline_serves_reads_first_and_sweeps_upward_from_the_oldest()
    {
        DeadlineScheduler scheduler = new(depth: 3);
        Add(scheduler, (Write, 5), (Read, 20), (Read, 40), (Read, 10), (Read, 30));

        Assert.Equal(["2 5 3", "4 1"], Batches(scheduler));
    }

    [Theory]
    [InlineData(false, "1 4", "2 3")]
    [InlineData(true, "3+1+4 2")]
    public void Deadline_merges_only_if_told_to(bool merge, params string[] batches)
    {
        DeadlineScheduler scheduler = new(depth: 2, merge: merge);
        Add(scheduler, (Write, 10), (Write, 40), (Write, 9), (Write, 11));

        Assert.Equal(batches, Batches(scheduler));
    }

    [Theory]
    [InlineData(99, 18)]
    [InlineData(100, 2)]
    public void Deadline_goes_back_for_an_expired_request_after_a_batch_of_16(long nowNs, long nextId)
    {
        DeadlineScheduler scheduler = new(depth: 32, readExpireNs: 100);
        Add(scheduler, [(Read, 10), (Read, 0), .. Enumerable.Range(11, 20).Select(offset => (Read, offset))]);

        Assert.Equal(nextId, Enumerable.Range(0, 17).Select(_ => scheduler.TakeNext(nowNs)).ToArray()[^1].Parts[0].Id);
    }

    [Fact]
    public void Deadline_lets_reads_pass_writes_for_only_two_batches()
    {
        DeadlineScheduler scheduler = new(depth: 32);
        Add(scheduler, (Write, 0), (Read, 30), (Read, 20), (Read, 10));

        Assert.Equal(["2 3 1 4"], Batches(scheduler));
    }

    [Theory]
    [InlineData("deadline")]
    [InlineData("zones")]
    public void Every_request_is_dispatched_once_and_passes_none_that_it_conflicts_with(string name)
    {
        IHostScheduler scheduler = Drive.Of(new() { Host = new() { Scheduler = name } }).Factory.CreateScheduler();
        Random random = new(1);
        List<QueuedRequest> waiting = [];
        List<Dispatch> inDrive = [];
        int passed = 0;
        for (long id = 1; id < 5000 || waiting.Count > 0; id++)
        {
            if (id < 5000 && waiting.Count < 32)
            {
                waiting.Add(new QueuedRequest(id,
                    new HostRequest((RequestKind)random.Next(3), random.NextInt64(60) << 28, random.NextInt64(1, 4) << 28)));
                scheduler.Add(waiting[^1], id);
            }

            while (scheduler.TakeNext(id) is { } dispatch)
            {
                inDrive.Add(dispatch);
                foreach (QueuedRequest part in dispatch.Parts)
                {
                    QueuedRequest[] earlier = [.. waiting.TakeWhile(other => other != part)];
                    Assert.DoesNotContain(
                        earlier,
                        other => other.Request.Overlaps(part.Request) && (other.Request.Kind, part.Request.Kind) != (Read, Read));
                    Assert.True(waiting.Remove(part));
                    passed += earlier.Length;
                }
            }

            Assert.True(inDrive.Count > 0 || waiting.Count == 0);
            if (inDrive.Count > 0 && random.Next(2) == 0)
            {
                scheduler.OnCompleted(inDrive[0]);
                inDrive.RemoveAt(0);
            }
        }

        Assert.NotEqual(0, passed);
    }

    private static void Add(IHostScheduler scheduler, params (RequestKind Kind, int Offset)[] requests)
    {
        foreach ((int index, (RequestKind kind, int offset)) in requests.Index())
        {
            scheduler.Add(new QueuedRequest(index + 1, new HostRequest(kind, offset, Length: 1)), nowNs: 0);
        }
    }

    // The ids that the drive gets each time it has finished all that it had.
    private static IEnumerable<string> Batches(IHostScheduler scheduler)
    {
        while (Enumerable.Range(0, 99)
            .Select(_ => scheduler.TakeNext(0))
            .TakeWhile(next => next is not null)
            .ToList() is { Count: > 0 } batch)
        {
            batch.ForEach(scheduler.OnCompleted);
            yield return string.Join(' ', batch.Select(dispatch => string.Join('+', dispatch.Parts.Select(part => part.Id))));
        }
    }
}
