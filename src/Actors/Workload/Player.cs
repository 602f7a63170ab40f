using ActorSsd.Actors.Runtime;
using ActorSsd.Protocol.Requests;

namespace ActorSsd.Actors.Workload;

/// <summary>
/// Plays one workload: its phases in turn, and each request at its arrival or as soon as its queue has room.
/// It stops after the warm-up until it is told to go on.
/// </summary>
internal sealed class Player(int index, WorkloadPlan plan, ActorPort actor, Action<OpenRequest> onIssued) : IDisposable
{
    private OpenStream[] _streams = [];
    private int _phasesStarted;
    private long _phaseStartNs;
    private long _lastAnswerNs;
    private int _outstanding;
    private bool _warm;

    public int Index => index;

    public WorkloadPlan Plan => plan;

    public long WarmUpBytes { get; private set; }

    public long MeasuredBytes { get; private set; }

    /// <summary>Whether it has nothing outstanding and nothing more to issue: of the warm-up, or after that at all.</summary>
    public bool IsDone => _outstanding == 0 && (HasIssuedAll || (!WaitsForArrival && _phasesStarted == plan.Phases.Length));

    /// <summary>When the first request that finds its queue full is or was due.</summary>
    public long? BacklogSinceNs
    {
        get
        {
            long? sinceNs = null;
            foreach (OpenStream stream in _streams)
            {
                if (!HasIssuedAll && !stream.HasRoom && DueNs(stream) is { } dueNs && !(sinceNs < dueNs))
                {
                    sinceNs = dueNs;
                }
            }

            return sinceNs;
        }
    }

    private bool HasIssuedAll => _warm ? MeasuredBytes >= plan.MeasuredBytes : WarmUpBytes >= plan.WarmUpBytes;

    private bool WaitsForArrival => Array.Exists(_streams, static stream => stream.WaitsForArrival);

    public void Start() => GoToNextPhaseIfDue();

    /// <summary>
    /// Its clock has stood still since its own warm-up completed. Arrivals that fell due before that are put off, so that they
    /// do not inherit the warm-up's backlog.
    /// </summary>
    public void EndWarmUp()
    {
        _warm = true;
        _phaseStartNs += actor.NowNs - _lastAnswerNs;
        _phaseStartNs +=
            Math.Max(0, _streams.Where(stream => stream.Settings.Timed).Max(stream => actor.NowNs - DueNs(stream)) ?? 0);
        Array.ForEach(_streams, Issue);
        GoToNextPhaseIfDue();
    }

    public void OnArrivalDue(int stream)
    {
        _streams[stream].WaitsForArrival = false;
        Issue(_streams[stream]);
        GoToNextPhaseIfDue();
    }

    public void OnAnswered(OpenRequest request)
    {
        _outstanding--;
        _lastAnswerNs = actor.NowNs;
        request.Stream.OnAnswered(request);
        Issue(request.Stream);
        GoToNextPhaseIfDue();
    }

    public void Dispose() => Array.ForEach(_streams, stream => stream.Dispose());

    private void GoToNextPhaseIfDue()
    {
        while (_outstanding == 0 && !HasIssuedAll && !WaitsForArrival && _phasesStarted < plan.Phases.Length)
        {
            Dispose();
            _streams =
                [.. plan.Phases[_phasesStarted++].Streams.Select((stream, place) => new OpenStream(this, place, stream))];
            _phaseStartNs = actor.NowNs;
            Array.ForEach(_streams, Issue);
        }
    }

    private long? DueNs(OpenStream stream) => _phaseStartNs + stream.NextDueNs(actor.NowNs - _phaseStartNs);

    private void Issue(OpenStream stream)
    {
        while (stream.HasRoom && !stream.WaitsForArrival && !HasIssuedAll && DueNs(stream) is { } dueNs)
        {
            if (dueNs > actor.NowNs)
            {
                stream.WaitsForArrival = true;
                actor.Send(actor.Id, stream.ArrivalNote, dueNs - actor.NowNs);
                return;
            }

            OpenRequest open = stream.Take(dueNs);
            WarmUpBytes += _warm ? 0 : open.Request.Length;
            MeasuredBytes += _warm ? open.Request.Length : 0;
            _outstanding++;
            onIssued(open);
        }
    }
}
