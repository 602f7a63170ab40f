using ActorSsd.Protocol.Settings;

namespace ActorSsd.Firmware.Lines;

/// <summary>Where the host's next word line may go.</summary>
internal enum Target
{
    Cache,
    Lines,

    /// <summary>Nowhere, until GC or folding has made room.</summary>
    Waits,
}

/// <summary>
/// Hands out a group's word lines, in which it counts all space. Paced, the host is given credit for each word line of the victim
/// that has been read, as if it were free already. So it writes as fast as GC gains, and not in bursts after each erase.
/// </summary>
internal sealed class LineSpace
{
    // Paced GC begins this many word lines for each die before the host would have to wait.
    private const int LeadPerDie = 4;

    private readonly LineShape _shape;
    private readonly LinePool _pool;
    private readonly WritePoint _cache = new();
    private readonly WritePoint[] _host, _gc;
    private readonly bool[] _inUse;
    private readonly long _line, _deferrable, _margin, _lead, _fixedLines, _dynamicLines;
    private long _reserved, _leftInOpenLines;
    private bool _hostHasWritten;

    /// <summary>
    /// Where the mode defers GC, the host's writes may use the reserve down to the least that GC can work with.
    /// </summary>
    public LineSpace(LineShape shape, LaneGeometry geometry, LinePool pool, StartingLines start, bool defersGc)
    {
        WritePoint[] Points() => [.. Enumerable.Range(0, geometry.WritePoints).Select(_ => new WritePoint())];

        (_shape, _pool, _host, _inUse) = (shape, pool, Points(), new bool[geometry.WritePoints]);
        (_gc, _inUse[0]) = (shape.OwnWritePoint ? Points() : _host, true);
        (_line, _fixedLines, _dynamicLines) = (shape.WordLinesPerLine, shape.FixedCacheLines, shape.DynamicCacheLines);
        (_reserved, _lead) = (shape.ReservedLines(geometry) * _line, Math.Min(LeadPerDie * shape.Dies, _line / 2));
        long aboveLeast = (geometry.StartBelowBlocks - GcSettings.LeastStartBelow) * _line;
        (_deferrable, _margin) = (defersGc ? aboveLeast : 0, aboveLeast + (shape.Paced ? _line : 0));
        foreach (StartingLine open in start.InOrderOfFilling.Where(line => line.WordLines < _line))
        {
            WritePoint point = open.OfGc ? _gc[0] : _host[0];
            (point.Line, point.Left) = (open.Line, shape.WordLinesPerLine - open.WordLines);
            _leftInOpenLines += point.Left;
        }
    }

    public int WritePoints => _host.Length;

    /// <summary>The word lines of the present victim that GC is done with.</summary>
    public int Progress { get; set; }

    public Target HostTarget => CacheRoom > 0 && CacheSlack > 0 ? Target.Cache
        : WaitsForFolds || Slack + Math.Min(_deferrable, _margin - OwedToFold) <= 0 ? Target.Waits
        : Target.Lines;

    /// <summary>Whether folding a line would give it back to the drive, and not to the fixed cache.</summary>
    public bool CacheHasBorrowed => _pool.CacheLines > _fixedLines;

    public bool WaitsForFolds => _shape.FoldsWhenFull && _pool.CacheLines > (_cache.Left > 0 ? 1 : 0);

    public bool HasRoomToFold => CacheHasBorrowed || Room - _reserved > _line / _shape.Levels;

    /// <summary>Whether paced or deferred GC has to go on, though no write waits yet.</summary>
    public bool RunsShort => _hostHasWritten
        && (_shape.Paced ? Slack <= _lead || (WaitsForFolds && CacheSlack <= _lead) : _deferrable > 0 && Slack <= 0);

    private long Room => ((_pool.Free - Math.Max(0, _fixedLines - _pool.CacheLines)) * _line) + _leftInOpenLines;

    private long Slack => Room - _reserved + (_shape.Paced && (!_pool.IsFolding || CacheHasBorrowed) ? Progress : 0);

    /// <summary>
    /// Folding a line of the fixed cache takes room and gives none back. It may use the margin of the reserve, and no more.
    /// </summary>
    private long OwedToFold =>
        !_pool.IsFolding || CacheHasBorrowed ? 0 : (_pool.UnitsLeftToFold + _shape.WordLineUnits - 1) / _shape.WordLineUnits;

    /// <summary>The dynamic part borrows whole lines, as long as that leaves GC no need to run.</summary>
    private long CacheLimit => _dynamicLines == 0 ? _fixedLines : _fixedLines + Math.Min(
        _dynamicLines, Math.Max(0, _pool.CacheLines - _fixedLines) + Math.Max(0, (Room - _reserved - _lead - 1) / _line));

    private long CacheRoom => ((CacheLimit - _pool.CacheLines) * _line) + _cache.Left;

    // Where the host waits for paced folds, one line of the cache is kept back to give the credit from.
    private long CacheSlack => _shape.Paced && WaitsForFolds && CacheLimit > 1
        ? CacheRoom - _line + (_pool.IsFolding ? Progress : 0)
        : CacheRoom;

    /// <summary>
    /// What is left in one write point's open line is of no use to another, so each keeps its lines' worth free.
    /// </summary>
    public void Use(int writePoint)
    {
        _reserved += _inUse[writePoint] ? 0 : _shape.LinesPerWritePoint * _line;
        _inUse[writePoint] = true;
    }

    public WordLine TakeForHost(int writePoint, bool slc, int units)
    {
        _hostHasWritten = true;
        return Take(slc ? _cache : _host[writePoint], writePoint, units);
    }

    public WordLine TakeForGc(int writePoint, int units) => Take(_gc[writePoint], writePoint, units);

    private WordLine Take(WritePoint point, int number, int units)
    {
        bool slc = point == _cache;
        if (point.Left == 0)
        {
            (point.Line, point.Left) = (_pool.Open(slc, number), (int)_line);
            _leftInOpenLines += slc ? 0 : _line;
        }

        _leftInOpenLines -= slc ? 0 : 1;
        _pool.OnProgramSent(point.Line, units, closes: point.Left == 1);
        return new WordLine(point.Line, (int)_line - point.Left--);
    }
}
