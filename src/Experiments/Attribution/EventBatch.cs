using System.Runtime.InteropServices;
using ActorSsd.Protocol.Events;
using ActorSsd.Protocol.Work;

namespace ActorSsd.Experiments.Attribution;

/// <summary>What a tracker is to be told, in order. Each type has a list of its own, so that values stay unboxed.</summary>
internal sealed class EventBatch
{
    private readonly List<Sort> _order = [];
    private readonly List<SimulationEvent> _events = [];
    private readonly List<LaneChanged> _changes = [];
    private readonly List<LaneRequestQueued> _queued = [];
    private readonly List<LaneRequestEnded> _ended = [];
    private readonly List<RequestServed> _served = [];

    private enum Sort : byte
    {
        Event,
        Change,
        Queued,
        Ended,
        Served,
    }

    public int Count => _order.Count;

    public void Add(SimulationEvent happened) => Add(Sort.Event, _events, happened);

    public void Add(in LaneChanged change) => Add(Sort.Change, _changes, change);

    public void Add(in LaneRequestQueued queued) => Add(Sort.Queued, _queued, queued);

    public void Add(in LaneRequestEnded ended) => Add(Sort.Ended, _ended, ended);

    public void Add(in RequestServed served) => Add(Sort.Served, _served, served);

    public void TellTo(ITracker tracker)
    {
        (int events, int changes, int queued, int ended, int served) = (0, 0, 0, 0, 0);
        foreach (Sort sort in CollectionsMarshal.AsSpan(_order))
        {
            switch (sort)
            {
                case Sort.Event:
                    tracker.Observe(_events[events++]);
                    break;
                case Sort.Change:
                    tracker.Observe(_changes[changes++]);
                    break;
                case Sort.Queued:
                    tracker.Observe(_queued[queued++]);
                    break;
                case Sort.Ended:
                    tracker.Observe(_ended[ended++]);
                    break;
                case Sort.Served:
                    tracker.Observe(_served[served++]);
                    break;
            }
        }
    }

    public void Clear()
    {
        _order.Clear();
        _events.Clear();
        _changes.Clear();
        _queued.Clear();
        _ended.Clear();
        _served.Clear();
    }

    private void Add<T>(Sort sort, List<T> list, in T value)
    {
        _order.Add(sort);
        list.Add(value);
    }
}
