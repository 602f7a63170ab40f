using ActorSsd.Protocol.Messages;
using ActorSsd.Protocol.Requests;

namespace ActorSsd.Actors.Workload;

/// <summary>A stream that is being played: its next request, and how full its queue is.</summary>
internal sealed class OpenStream(int workload, int index, RequestStream stream) : IDisposable
{
    private readonly IRequestSource _source = stream.Open();
    private HostRequest _next;
    private bool _hasNext;
    private bool _ended;

    public RequestStream Settings => stream;

    public ArrivalDue ArrivalNote { get; } = new(workload, index);

    public int Outstanding { get; set; }

    public bool WaitsForArrival { get; set; }

    public bool HasRoom => Outstanding < stream.QueueDepth;

    /// <summary>
    /// When in its phase the next request is due, unless the stream has run out or it could not be issued before the time limit.
    /// </summary>
    public long? NextDueNs(long phaseTimeNs)
    {
        _hasNext = !_ended && (_hasNext || _source.TryNext(out _next));
        long dueNs = stream.Timed ? _next.ArrivalNs : phaseTimeNs;
        _ended = !_hasNext || Math.Max(phaseTimeNs, dueNs) >= stream.TimeLimitNs;
        return _ended ? null : dueNs;
    }

    /// <summary>Issues the request that <see cref="NextDueNs"/> has found.</summary>
    public HostRequest Take()
    {
        _hasNext = false;
        Outstanding++;
        return _next;
    }

    public void Dispose() => _source.Dispose();
}
