using ActorSsd.Experiments.Attribution;
using ActorSsd.Protocol.Events;
using ActorSsd.Protocol.Work;

namespace ActorSsd.Host.Tests.Insight;

public class TrackerThreadTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(7)]
    [InlineData(500)]
    public void The_tracker_hears_what_it_would_in_line(int events)
    {
        (Recorder inLine, Recorder aside) = (new(), new());
        using TrackerThread thread = new(aside, batchLength: 7);

        Tell(inLine, events);
        Tell(thread, events);
        thread.Finish();

        Assert.Equal(inLine.Heard, aside.Heard);
    }

    [Theory]
    [InlineData(5)]
    [InlineData(500)]
    public void Its_failure_reaches_the_run_and_it_hears_no_more(int events)
    {
        Recorder failing = new(most: 3);
        using TrackerThread thread = new(failing, batchLength: 7);

        Assert.Throws<InvalidOperationException>(() =>
        {
            Tell(thread, events);
            thread.Finish();
        });
        Assert.Equal(3, failing.Heard.Count);
    }

    private static void Tell(ITracker tracker, int events)
    {
        Action<long>[] sorts =
        [
            timeNs => tracker.Observe(new CycleClaimed(timeNs, "", Channel: 0)),
            timeNs => tracker.Observe(default(LaneChanged) with { TimeNs = timeNs }),
            timeNs => tracker.Observe(default(LaneRequestQueued) with { TimeNs = timeNs }),
            timeNs => tracker.Observe(default(LaneRequestEnded) with { TimeNs = timeNs }),
            timeNs => tracker.Observe(default(RequestServed) with { TimeNs = timeNs }),
        ];
        Random random = new(1);
        for (int index = 0; index < events; index++)
        {
            sorts[random.Next(sorts.Length)](index);
        }
    }

    private sealed class Recorder(int most = int.MaxValue) : ITracker
    {
        public List<object> Heard { get; } = [];

        public EventKinds Kinds => EventKinds.States;

        public void Observe(SimulationEvent happened) => Hear(happened);

        public void Observe(in LaneChanged change) => Hear(change);

        public void Observe(in LaneRequestQueued queued) => Hear(queued);

        public void Observe(in LaneRequestEnded ended) => Hear(ended);

        public void Observe(in RequestServed served) => Hear(served);

        private void Hear(object told) => Heard.Add(Heard.Count < most ? told : throw new InvalidOperationException());
    }
}
