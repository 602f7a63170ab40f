using ActorSsd.Actors.Runtime;
using Akka.Actor;

namespace ActorSsd.Actors.Tests.Runtime;

public class VirtualTimeTests : VirtualTimeTestKit
{
    [Fact]
    public void An_instant_is_ordered_by_phase_then_by_sender_then_by_sending()
    {
        VirtualProbe buffer = Probe(ActorId.Buffer), first = Probe(ActorId.Channel(0)), second = Probe(ActorId.Channel(1));
        first.Send(ActorId.Buffer, new LanePaused(9), atNs: 6);
        first.Send(ActorId.Buffer, new ReadCounters(), atNs: 5);
        second.Send(ActorId.Buffer, new LanePaused(3), atNs: 5);
        first.Send(ActorId.Buffer, new LanePaused(2), atNs: 5);
        first.Send(ActorId.Buffer, new LanePaused(1), atNs: 5);
        RunUntilIdle();

        Assert.Equal<Message>(
            [new LanePaused(2), new LanePaused(1), new LanePaused(3), new ReadCounters(), new LanePaused(9)],
            buffer.TakeAll().Select(received => received.Message));
    }

    [Fact]
    public void The_clock_stops_where_it_is_told()
    {
        VirtualProbe buffer = Probe(ActorId.Buffer);
        buffer.Send(ActorId.Buffer, new DrainBuffer(), atNs: 8);

        RunUntil(7);
        buffer.ExpectNothing();
        Assert.Equal(7, NowNs);
        RunUntil(8);
        buffer.Expect(new DrainBuffer(), atNs: 8);
    }

    [Fact]
    public void An_actor_that_throws_fails_the_run_and_is_not_restarted()
    {
        VirtualProbe host = Probe(ActorId.Workload);
        Spawn(ActorId.Buffer, Props.Create<Thrower>());
        host.Send(ActorId.Buffer, new DrainBuffer(), atNs: 1);
        host.Send(ActorId.Workload, new BufferDrained(), atNs: 2);

        string message = Assert.Throws<SimulationFailedException>(RunUntilIdle).Message;
        Assert.Equal("buffer failed at 0.001 us on DrainBuffer { } from workload: out of order", message);
        Assert.Throws<SimulationFailedException>(RunUntilIdle);
        host.ExpectNothing();
    }

    [Fact]
    public void An_actor_has_its_own_context_and_sender_and_the_caller_gets_its_own_back()
    {
        List<string> seen = [];
        Spawn(ActorId.Buffer, Props.Create(() => new Looker(seen)));
        Probe(ActorId.Workload).Send(ActorId.Buffer, new DrainBuffer());
        IActorContext callers = AkkaInternals.CurrentActor;
        RunUntilIdle();

        Assert.Equal(["buffer", "workload"], seen);
        Assert.Same(callers, AkkaInternals.CurrentActor);
    }

    [Fact]
    public void A_message_to_nobody_fails_the_run()
    {
        Probe(ActorId.Workload).Send(ActorId.Buffer, new DrainBuffer());

        Assert.Contains("buffer, which does not exist", Assert.Throws<SimulationFailedException>(RunUntilIdle).Message);
    }

    [Fact]
    public void Shuffling_reorders_senders_but_neither_phases_nor_one_sender()
    {
        HashSet<string> orders = [];
        for (int seed = 0; seed < 50; seed++)
        {
            Calendar calendar = new() { ShuffleSeed = seed };
            calendar.Add(5, ActorId.Meter, ActorId.Buffer, new ReadCounters());
            Array.ForEach([0, 1, 2], lane => calendar.Add(5, ActorId.Channel(lane / 2), ActorId.Buffer, new Starved(lane)));
            string order = "";
            while (calendar.TryTake(5, out Delivery delivery))
            {
                order += delivery.Message is Starved starved ? $"{starved.Lane}" : "m";
            }

            orders.Add(order);
        }

        Assert.Equal(["012m", "201m"], orders.Order());
    }

    [Fact]
    public void The_calendar_gives_what_sorting_would()
    {
        Random random = new(1);
        Calendar calendar = new();
        List<Delivery> waiting = [];
        for (long step = 0, nowNs = 0; step < 5000 || waiting.Count > 0; step++)
        {
            if (step < 5000 && (waiting.Count == 0 || random.Next(5) < 3))
            {
                Message message = random.Next(2) == 0 ? new RequestCompleted(step) : new SubmitRequest(step, default);
                waiting.Add(
                    new Delivery(nowNs + random.Next(3), new ActorId(random.Next(3)), new ActorId(random.Next(3)), message));
                calendar.Add(waiting[^1].TimeNs, waiting[^1].From, waiting[^1].To, message);
                continue;
            }

            Assert.True(calendar.TryTake(long.MaxValue, out Delivery taken));
            Assert.Equal(waiting.MinBy(each => (each.TimeNs, each.Message.GetPhase(), each.To.Rank, each.From.Rank)), taken);
            waiting.Remove(taken);
            nowNs = taken.TimeNs;
        }
    }

    private sealed class Looker(List<string> seen) : SimulationActor(ActorId.Buffer)
    {
        protected override void Handle(Message message) => seen.AddRange(Context.Self.Path.Name, Sender.Path.Name);
    }

    private sealed class Thrower() : SimulationActor(ActorId.Buffer)
    {
        protected override void Handle(Message message) => throw new InvalidOperationException("out of order");
    }
}
