using ActorSsd.Workloads.Traces.Reading;

namespace ActorSsd.Workloads.Traces.Statistics;

/// <summary>One pass over a trace's reads, writes and trims. An append counts as a write at the place that it gets.</summary>
internal sealed class TraceWalk(TraceFile trace, CancellationToken cancellation) : IDisposable
{
    private readonly AppendPlaces _appends = new();

    public TraceReader Reader { get; } = trace.OpenReader(zoneCommands: true);

    public IReadOnlyList<TraceNote> Notes => Reader.BadLineWarning is { } warning ? [warning] : [];

    public TraceRecord? Next()
    {
        while (Reader.TryRead(out TraceRecord record))
        {
            cancellation.ThrowIfCancellationRequested();
            if (_appends.AsRequest(record) is { } request)
            {
                return request;
            }
        }

        return null;
    }

    public void Dispose() => Reader.Dispose();
}
