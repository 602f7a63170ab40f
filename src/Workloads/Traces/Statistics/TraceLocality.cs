using System.Collections.Immutable;
using ActorSsd.Protocol.Errors;
using ActorSsd.Protocol.Requests;
using ActorSsd.Workloads.Basics;
using ActorSsd.Workloads.Settings;
using ActorSsd.Workloads.Traces.Reading;

namespace ActorSsd.Workloads.Traces.Statistics;

/// <summary>Counts how a trace's writes return to recent regions, in the terms of <c>workload.locality</c>.</summary>
internal sealed class TraceLocality(long regionBytes)
{
    private const int Next = 0, Again = 1, Near = 2;

    private static readonly int[] BandEnds = [1, 8, 64, 512, 4096];

    private readonly RecentRegions _regions = new(regionBytes, BandEnds[^1]);
    private readonly long[][] _returns = [.. BandEnds.Select(_ => new long[3])];
    private long _writes;

    /// <summary>Shares are rounded down to a tenth of a percent, so that they never sum to more than all.</summary>
    public ImmutableArray<LocalityBand> Bands =>
    [
        .. BandEnds.Zip(_returns, (recent, counts) =>
            new LocalityBand(recent, ShareOf(counts[Next]), ShareOf(counts[Again]), ShareOf(counts[Near]))),
    ];

    public static (ImmutableArray<LocalityBand> Bands, IReadOnlyList<TraceNote> Notes) Of(
        TraceFile trace, long regionBytes, CancellationToken cancellation = default)
    {
        TraceLocality locality = new(regionBytes);
        using TraceWalk walk = new(trace, cancellation);
        while (walk.Next() is { } request)
        {
            if (request.Kind == RequestKind.Write)
            {
                locality.Add(request.Volume, request.Offset, request.Length);
            }
        }

        return locality._writes == 0 ? throw new BadInputException($"{trace.Path}: the trace has no writes")
            : (locality.Bands, walk.Notes);
    }

    public void Add(int volume, long offset, long length)
    {
        if (_regions.RankOf(volume, offset) is > 0 and int rank)
        {
            RecentRegions.Region region = _regions.At(rank);
            int place = region.LastEnd == offset ? Next : region.Starts.Contains(offset) ? Again : Near;
            _returns[Array.FindIndex(BandEnds, end => rank <= end)][place]++;
        }

        _writes++;
        _regions.Add(volume, offset, length);
    }

    private decimal ShareOf(long writes) => decimal.Round((decimal)writes / _writes, 3, MidpointRounding.ToZero);
}
