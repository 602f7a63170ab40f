using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using ActorSsd.Protocol.Events;
using ActorSsd.Protocol.Work;

namespace ActorSsd.Experiments.Attribution;

/// <summary>
/// Runs a tracker on another thread, a few batches behind the run. Events are immutable and keep their order, so it finds the
/// same. Nobody may look at it before <see cref="Finish"/>.
/// </summary>
internal sealed class TrackerThread : ITracker, IDisposable
{
    private const int BatchesBehind = 3;

    private readonly BlockingCollection<EventBatch> _full = [], _empty = [];
    private readonly Thread _thread;
    private readonly int _batchLength;
    private EventBatch _batch = new();
    private volatile ExceptionDispatchInfo? _failure;

    public TrackerThread(ITracker tracker, int batchLength = 4096)
    {
        (Kinds, _batchLength) = (tracker.Kinds, batchLength);
        for (int batch = 0; batch < BatchesBehind; batch++)
        {
            _empty.Add(new EventBatch());
        }

        _thread = new Thread(() => Follow(tracker)) { IsBackground = true, Name = "tracker" };
        _thread.Start();
    }

    public EventKinds Kinds { get; }

    private EventBatch WithRoom => _batch.Count < _batchLength ? _batch : HandOver();

    public void Observe(SimulationEvent happened) => WithRoom.Add(happened);

    public void Observe(in LaneChanged change) => WithRoom.Add(change);

    public void Observe(in LaneRequestQueued queued) => WithRoom.Add(queued);

    public void Observe(in LaneRequestEnded ended) => WithRoom.Add(ended);

    public void Observe(in RequestServed served) => WithRoom.Add(served);

    /// <summary>Waits until the tracker has had every event, and throws what it has thrown.</summary>
    public void Finish()
    {
        _full.Add(_batch);
        Stop();
        _failure?.Throw();
    }

    public void Dispose()
    {
        Stop();
        _full.Dispose();
        _empty.Dispose();
    }

    private void Stop()
    {
        _full.CompleteAdding();
        _thread.Join();
    }

    private EventBatch HandOver()
    {
        _failure?.Throw();
        _full.Add(_batch);
        return _batch = _empty.Take();
    }

    // Batches go back after a failure too, or the run would wait for one for ever.
    private void Follow(ITracker tracker)
    {
        foreach (EventBatch batch in _full.GetConsumingEnumerable())
        {
            try
            {
                if (_failure is null)
                {
                    batch.TellTo(tracker);
                }
            }
            catch (Exception failure)
            {
                _failure = ExceptionDispatchInfo.Capture(failure);
            }

            batch.Clear();
            _empty.Add(batch);
        }
    }
}
