using ActorSsd.Actors.Runtime;

namespace ActorSsd.Actors.Tests.Runtime;

public class CalendarTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(40)]
    public void It_delivers_what_a_sorted_list_would(int mostWaiting)
    {
        Random random = new(mostWaiting);
        Calendar calendar = new();
        List<Delivery> waiting = [];
        long nowNs = 0;
        for (int step = 0; step < 5000; step++)
        {
            for (int wanted = random.Next(mostWaiting) + 1; waiting.Count < wanted;)
            {
                Delivery send = new(
                    nowNs + (random.Next(3) == 0 ? random.Next(3) : 0),
                    ActorId.Channel(random.Next(2)),
                    ActorId.Channel(random.Next(2)),
                    new Reminder((Phase)random.Next(3)));
                waiting.Add(send);
                calendar.Add(send.TimeNs, send.From, send.To, send.Message);
            }

            Delivery first = waiting.MinBy(send => (send.TimeNs, send.Message.GetPhase(), send.To.Rank, send.From.Rank));
            waiting.Remove(first);

            Assert.False(step % 5 == 0 && calendar.TryTake(first.TimeNs - 1, out _));
            Assert.True(calendar.TryTake(first.TimeNs, out Delivery taken));
            Assert.Equal(first, taken);
            Assert.Same(first.Message, taken.Message);
            nowNs = taken.TimeNs;
        }
    }

    [Theory]
    [InlineData(5, false)]
    [InlineData(6, true)]
    public void A_timer_comes_next_only_if_no_message_shares_its_instant(long messageNs, bool downToTimers)
    {
        Calendar calendar = new();
        calendar.Add(5, ActorId.Channel(0), ActorId.Channel(0), new TimerDue(1));
        calendar.Add(messageNs, ActorId.Channel(0), ActorId.Channel(1), new OfPlugin());

        Assert.Equal(downToTimers, calendar.IsDownToTimers());
    }

    [Fact]
    public void Ids_stay_open_however_far_apart_they_are()
    {
        OpenIds<long> open = new(id => new KeyNotFoundException($"{id}"));
        for (long id = 1; id <= 20_000; id++)
        {
            open.Add(id, -id);
            Assert.Equal(-id, id % 1000 == 1 ? open[id] : open.Take(id));
        }

        long[] kept = [.. Enumerable.Range(0, 20).Select(thousand => (thousand * 1000L) + 1)];
        Assert.Equal(kept, open.All.Select(entry => entry.Id));
        Assert.Equal(kept, kept.Select(id => -open.Take(id)));
        Assert.Throws<KeyNotFoundException>(() => open.Take(1));
    }

    private sealed record OfPlugin : Message;
}
