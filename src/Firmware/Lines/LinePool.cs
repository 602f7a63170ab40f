using ActorSsd.Firmware.Victims;
using ActorSsd.Protocol.Settings;

namespace ActorSsd.Firmware.Lines;

/// <summary>
/// The life of a group's lines: free, open, closed while its last programs are under way, sealed, and condemned until it is
/// erased.
/// </summary>
internal sealed class LinePool
{
    // A victim rule keeps a list for each count of valid pages, so it sees a long line as a block of this many.
    private const int MostGrades = 1024;

    private readonly long _lineUnits;
    private readonly int _grades;
    private readonly GcSettings _gc;
    private readonly IVictimPolicy _victims;
    private readonly Line[] _lines;
    private readonly PriorityQueue<int, (int Erases, long Since)> _free = new();
    private readonly Queue<int> _emptied = new();
    private readonly List<int> _sealedCache = [];
    private long _unitsWritten, _linesFreed;
    private int _mostErases;
    private int? _folding;

    public LinePool(LineShape shape, LaneGeometry geometry, GcSettings gc, VictimSource victims, StartingLines start)
    {
        (_lineUnits, _grades, _gc) = (shape.LineUnits, (int)Math.Min(shape.LineUnits, MostGrades), gc);
        _victims = victims(geometry with { PagesPerBlock = _grades }, firstBlock: 0);
        _lines = new Line[geometry.PhysicalBlocks];
        foreach (StartingLine line in start.InOrderOfFilling)
        {
            _lines[line.Line].State = State.Open;
            OnProgramSent(line.Line, line.ValidUnits, closes: line.WordLines == shape.WordLinesPerLine);
            OnProgramDone(line.Line);
        }

        foreach (int line in Enumerable.Range(0, _lines.Length).Where(line => _lines[line].State == State.Free))
        {
            Release(line);
        }
    }

    private enum State : byte
    {
        Free,
        Open,
        Closed,
        Sealed,
        Emptied,
        Condemned,
    }

    public int Free => _free.Count;

    /// <summary>The lines that are in SLC mode, in any state.</summary>
    public int CacheLines { get; private set; }

    /// <summary>A sealed line with nothing valid, which only needs erasing.</summary>
    public int? Emptied => _emptied.TryPeek(out int line) ? line : null;

    public int EmptiedCacheLines { get; private set; }

    public int? OldestOfCache => _sealedCache.Count > 0 ? _sealedCache[0] : null;

    /// <summary>Whether the victim is a line of the cache.</summary>
    public bool IsFolding => _folding is not null;

    public long UnitsLeftToFold => _folding is { } line ? _lines[line].Valid : 0;

    public bool HasCandidate => _victims.HasCandidate;

    public int Best => _victims.Best(Now);

    private long Now => (long)((Int128)_unitsWritten * _grades / _lineUnits);

    public bool IsSlc(int line) => _lines[line].Slc;

    public bool HoldsData(int line) => _lines[line].Valid > 0;

    public double ValidShareOf(int line) => (double)_lines[line].Valid / _lineUnits;

    /// <summary>The write point that it was opened for. The lines that the drive starts with are the first one's.</summary>
    public int WritePointOf(int line) => _lines[line].WritePoint;

    public int Open(bool slc, int writePoint)
    {
        int line = _free.Dequeue();
        (_lines[line].State, _lines[line].Slc, _lines[line].WritePoint) = (State.Open, slc, writePoint);
        CacheLines += slc ? 1 : 0;
        return line;
    }

    public void OnProgramSent(int line, long units, bool closes)
    {
        ref Line own = ref _lines[line];
        (own.Valid, own.Programs, own.State) = (own.Valid + units, own.Programs + 1, closes ? State.Closed : State.Open);
        _unitsWritten += units;
    }

    public void OnParitySent(int line) => _lines[line].Programs++;

    public void OnProgramDone(int line)
    {
        ref Line own = ref _lines[line];
        if (--own.Programs > 0 || own.State != State.Closed)
        {
            return;
        }

        (own.State, own.Grade) = (State.Sealed, _grades);
        if (own.Slc)
        {
            _sealedCache.Add(line);
        }
        else
        {
            _victims.OnFilled(line, Now);
        }

        Offer(line);
    }

    public void Invalidate(int line)
    {
        _lines[line].Valid--;
        Offer(line);
    }

    /// <summary>The sealed line with the fewest erases, if static wear levelling wants its data moved.</summary>
    public int? FindCold()
    {
        int? coldest = null;
        for (int line = 0; _gc.StaticWearThreshold is { } gap && line < _lines.Length; line++)
        {
            int below = coldest is { } other ? _lines[other].Erases : _mostErases - gap;
            coldest = _lines[line] is { State: State.Sealed, Slc: false } && _lines[line].Erases < below ? line : coldest;
        }

        return coldest;
    }

    /// <summary>An emptied line must be the one that <see cref="Emptied"/> names.</summary>
    public void Condemn(int line)
    {
        if (_lines[line].State == State.Emptied)
        {
            _emptied.Dequeue();
            EmptiedCacheLines -= _lines[line].Slc ? 1 : 0;
        }
        else
        {
            Withdraw(line);
        }

        (_lines[line].State, _folding) = (State.Condemned, _lines[line].Slc ? line : null);
    }

    public void OnErased(int line)
    {
        _folding = null;
        CacheLines -= _lines[line].Slc ? 1 : 0;
        _lines[line] = new Line { Erases = _lines[line].Erases + 1 };
        _mostErases = Math.Max(_mostErases, _lines[line].Erases);
        Release(line);
    }

    private void Release(int line) => _free.Enqueue(line, (_gc.DynamicWearLevelling ? _lines[line].Erases : 0, _linesFreed++));

    private void Offer(int line)
    {
        ref Line own = ref _lines[line];
        if (own is { State: State.Sealed, Valid: 0 })
        {
            Withdraw(line);
            own.State = State.Emptied;
            _emptied.Enqueue(line);
            EmptiedCacheLines += own.Slc ? 1 : 0;
        }
        else if (own is { State: State.Sealed, Slc: false }
            && (int)Math.Max(1, own.Valid * _grades / _lineUnits) is int grade && grade < own.Grade)
        {
            own.Grade = grade;
            _victims.Update(line, grade, Now);
        }
    }

    private void Withdraw(int line)
    {
        if (_lines[line].Slc)
        {
            _sealedCache.Remove(line);
        }
        else
        {
            _victims.Remove(line);
        }
    }

    private record struct Line(State State, bool Slc, long Valid, int Grade, int Programs, int Erases, int WritePoint);
}
