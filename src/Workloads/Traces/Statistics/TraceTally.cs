using ActorSsd.Protocol;
using ActorSsd.Protocol.Errors;
using ActorSsd.Protocol.Requests;
using ActorSsd.Workloads.Traces.Formats;
using ActorSsd.Workloads.Traces.Reading;

namespace ActorSsd.Workloads.Traces.Statistics;

/// <summary>Gathers the statistics of a trace in one pass. Memory grows with the footprint, not with the length.</summary>
internal sealed class TraceTally
{
    private const int Kinds = 3;
    private const double HottestShareOfPages = 0.2;

    private readonly long[] _requests = new long[Kinds], _bytes = new long[Kinds], _sequential = new long[Kinds];
    private readonly List<Volume> _volumes = [];
    private readonly PowerHistogram _sizes = new(2), _gapsNs = new(10);
    private long _sectorAligned, _pageAligned, _backwardSteps, _earliestNs, _latestNs;
    private long? _previousNs;

    private TraceTally()
    {
    }

    public static (TraceStatistics Statistics, IReadOnlyList<TraceNote> Notes) Of(
        TraceFile trace, CancellationToken cancellation = default)
    {
        var tally = new TraceTally();
        using TraceWalk walk = new(trace, cancellation);
        while (walk.Next() is { } request)
        {
            tally.Add(request);
        }

        return tally._requests.Sum() == 0 ? throw new BadInputException($"{trace.Path}: the trace only manages zones")
            : (tally.Summarise(trace, walk.Reader), walk.Notes);
    }

    private static double? Share(long part, long whole) => whole == 0 ? null : (double)part / whole;

    private static UpdateFigures Updates(SortedDictionary<long, long> pagesByWrites)
    {
        var histogram = new PowerHistogram(2);
        double hotPagesLeft = HottestShareOfPages * pagesByWrites.Values.Sum(), hotWrites = 0;
        foreach ((long writes, long pages) in pagesByWrites.Reverse())
        {
            histogram.Add(writes, pages);
            double hotPages = Math.Min(pages, hotPagesLeft);
            hotWrites += hotPages * writes;
            hotPagesLeft -= hotPages;
        }

        return new UpdateFigures(histogram.Mean, histogram.Max, hotWrites / histogram.Sum, histogram.Buckets);
    }

    private void Add(in TraceRecord record)
    {
        GrowVolumesTo(record.Volume + 1);
        int kind = (int)record.Kind;
        _requests[kind]++;
        _bytes[kind] += record.Length;
        _sizes.Add(record.Length);
        _sectorAligned += (record.Offset | record.Length) % ByteSize.Sector == 0 ? 1 : 0;
        _pageAligned += (record.Offset | record.Length) % PageCoverage.PageBytes == 0 ? 1 : 0;

        Volume volume = _volumes[record.Volume];
        _sequential[kind] += volume.LastEnds[kind] == record.Offset ? 1 : 0;
        volume.LastEnds[kind] = record.End;
        volume.Requests++;
        volume.MaxEndByte = Math.Max(volume.MaxEndByte, record.End);
        volume.Coverage.Add(record);
        AddTime(record.TimeNs);
    }

    // A volume may be known by a flush alone.
    private void GrowVolumesTo(int count)
    {
        while (_volumes.Count < count)
        {
            _volumes.Add(new Volume());
        }
    }

    private void AddTime(long timeNs)
    {
        if (timeNs < _previousNs)
        {
            _backwardSteps++;
        }
        else if (_previousNs is { } previousNs)
        {
            _gapsNs.Add(timeNs - previousNs);
        }

        (_previousNs, _earliestNs, _latestNs) = (timeNs, Math.Min(_earliestNs, timeNs), Math.Max(_latestNs, timeNs));
    }

    private TraceStatistics Summarise(TraceFile trace, TraceReader reader)
    {
        const int Read = (int)RequestKind.Read, Write = (int)RequestKind.Write, Trim = (int)RequestKind.Trim;
        long requests = _requests.Sum();
        GrowVolumesTo(reader.VolumeNames.Count);
        (FootprintFigures footprint, UpdateFigures? updates) = SummarisePages();

        // A fio log without waits has a clock that never moves; a format without times has no duration at all.
        bool hasClock = trace.HasTimes || trace.Format == FioLogParser.Format;
        return new TraceStatistics
        {
            Format = trace.Format.Name,
            Requests = requests,
            Reads = _requests[Read],
            Writes = _requests[Write],
            Trims = _requests[Trim],
            ReadBytes = _bytes[Read],
            WriteBytes = _bytes[Write],
            TrimBytes = _bytes[Trim],
            Flushes = reader.Flushes,
            ZoneCommands = reader.ZoneCommands,
            MaxEndByte = _volumes.Max(volume => volume.MaxEndByte),
            DurationSeconds = hasClock ? (decimal)(_latestNs - _earliestNs) / VirtualTime.Second : null,
            TimeUnit = trace.TimeUnit is { } unit ? TraceSetting.Spell(unit) : null,
            Skipped = reader.Skipped,
            Volumes = [.. reader.VolumeNames.Zip(
                _volumes, (name, volume) => new VolumeFigures(name, volume.Requests, volume.MaxEndByte))],
            Footprint = footprint,
            Sizes = new SizeFigures(_sizes.Min, _sizes.Mean, _sizes.Max, _sizes.Buckets),
            Alignment = new AlignmentFigures((double)_sectorAligned / requests, (double)_pageAligned / requests),
            Sequentiality = new SequentialFigures(
                (double)_sequential.Sum() / requests,
                Share(_sequential[Read], _requests[Read]),
                Share(_sequential[Write], _requests[Write])),
            InterArrival = !trace.HasTimes ? null : new InterArrivalFigures(
                _gapsNs.Count == 0 ? null : _gapsNs.Mean / VirtualTime.Microsecond,
                _gapsNs.Count == 0 ? null : (double)_gapsNs.Max / VirtualTime.Microsecond,
                _backwardSteps,
                _gapsNs.Buckets),
            Updates = updates,
        };
    }

    private (FootprintFigures, UpdateFigures?) SummarisePages()
    {
        long touched = 0, read = 0;
        SortedDictionary<long, long> pagesByWrites = [];
        foreach ((long pages, long reads, long writes) in _volumes.SelectMany(volume => volume.Coverage.Runs()))
        {
            touched += pages;
            read += reads > 0 ? pages : 0;
            if (writes > 0)
            {
                pagesByWrites[writes] = pagesByWrites.GetValueOrDefault(writes) + pages;
            }
        }

        const long PageBytes = PageCoverage.PageBytes;
        var footprint = new FootprintFigures(touched * PageBytes, read * PageBytes, pagesByWrites.Values.Sum() * PageBytes);
        return (footprint, pagesByWrites.Count == 0 ? null : Updates(pagesByWrites));
    }

    private sealed class Volume
    {
        public long Requests { get; set; }

        public long MaxEndByte { get; set; }

        /// <summary>By kind of request.</summary>
        public long[] LastEnds { get; } = [-1, -1, -1];

        public PageCoverage Coverage { get; } = new();
    }
}
