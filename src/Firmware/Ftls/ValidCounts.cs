using System.Runtime.CompilerServices;
using ActorSsd.Firmware.Collections;
using ActorSsd.Firmware.Victims;
using ActorSsd.Protocol;

namespace ActorSsd.Firmware.Ftls;

/// <summary>The blocks or lines that GC works on, as far as their counts go.</summary>
/// <param name="Blocks">The spare ones too.</param>
/// <param name="Places">Of each block.</param>
/// <param name="Data">The places that hold valid data.</param>
/// <param name="Reserved">GC runs while no more places than this are erased.</param>
/// <param name="OwnWritePoint">Whether its copies fill blocks of their own.</param>
internal sealed record CountedPool(int Blocks, int Places, long Data, long Reserved, bool OwnWritePoint);

/// <summary>A block that is being filled. With nothing left, the next write opens another.</summary>
internal sealed class OpenBlock
{
    public int Block { get; set; }

    public int Left { get; set; }
}

/// <summary>
/// Follows uniform random writes and their GC by how many valid places each block has. Such writes treat all valid data alike,
/// so which data lies where is only a shuffle.
/// </summary>
internal sealed class ValidCounts
{
    private const int Bisections = 60;

    private readonly CountedPool _pool;
    private readonly IVictimPolicy _victims;
    private readonly DeferredGreedy? _greedy;
    private readonly SeededRandom _random;
    private readonly Queue<int> _free, _emptied = new();
    private readonly int[] _valid;
    private readonly long?[] _filledAt;
    private WeightedDraw? _draw;
    private long _erases;

    public ValidCounts(CountedPool pool, IVictimPolicy victims, SeededRandom random)
    {
        (_pool, _random) = (pool, random);
        (_valid, _filledAt, _free) = (new int[pool.Blocks], new long?[pool.Blocks], new(Enumerable.Range(0, pool.Blocks)));
        _greedy = victims is GreedyVictims greedy ? new DeferredGreedy(greedy, _valid, pool.Places) : null;
        _victims = _greedy ?? victims;
        Gc = pool.OwnWritePoint ? new OpenBlock() : Host;
    }

    public OpenBlock Host { get; } = new();

    public OpenBlock Gc { get; }

    /// <summary>The places written so far, which is the victim rule's clock.</summary>
    public long Now { get; private set; }

    public IReadOnlyCollection<int> Free => _free;

    /// <summary>Full blocks with nothing valid, which the victim rule no longer has.</summary>
    public IReadOnlyCollection<int> Emptied => _emptied;

    /// <summary>In the order in which they were filled.</summary>
    public IEnumerable<int> Full =>
        Enumerable.Range(0, _valid.Length).Where(block => _filledAt[block] is not null).OrderBy(block => _filledAt[block]);

    public IEnumerable<OpenBlock> Open => new[] { Host, Gc }.Distinct().Where(open => open.Left > 0);

    private long Room => ((long)_free.Count * _pool.Places) + Host.Left + (Gc == Host ? 0 : Gc.Left) - _pool.Reserved;

    private bool MustCollect => Room <= 0;

    public int ValidIn(int block) => _valid[block];

    /// <summary>As one pass in order leaves the blocks. GC then swings around its steady state for about ten turnovers.</summary>
    public void StartFilled()
    {
        _draw = new WeightedDraw(_pool.Blocks);
        Place(Host, _pool.Data);
    }

    /// <summary>As GC of the oldest block would keep them: each has the same share less than the one after it.</summary>
    public void StartDecayed()
    {
        int blocks = _pool.Blocks - (int)(_pool.Reserved / _pool.Places) - 1;
        double[] Shares(double ratio)
        {
            double[] shares = new double[blocks];
            for (int block = blocks - 1; block >= 0; block--)
            {
                shares[block] = block == blocks - 1 ? 1 : shares[block + 1] * ratio;
            }

            return shares;
        }

        (double low, double high) = (0, 1);
        for (int step = 0; step < Bisections; step++)
        {
            double middle = (low + high) / 2;
            (low, high) = Shares(middle).Sum() * _pool.Places < _pool.Data ? (middle, high) : (low, middle);
        }

        // Where most places are valid, trying places until one is beats a tree.
        _draw = 4 * _pool.Data < (long)_pool.Blocks * _pool.Places ? new WeightedDraw(_pool.Blocks) : null;
        (double due, long given) = (0, 0);
        foreach ((int block, double share) in Shares(high).Index())
        {
            due = block == blocks - 1 ? _pool.Data : due + (share * _pool.Places);
            int valid = (int)Math.Min(_pool.Places, Math.Min((long)Math.Ceiling(due), _pool.Data) - given);
            Place(Host, _pool.Places);
            Change(block, valid - _pool.Places);
            Offer(block);
            given += valid;
        }
    }

    /// <summary>
    /// A turnover is as many erases as there are blocks. A drawn number of writes follows, so that pools do not all stand at the
    /// same point of their cycle.
    /// </summary>
    public void Run(int turnovers, bool untilVictimIsDue)
    {
        (long writes, long erases) = (0, (long)turnovers * _valid.Length);
        for (; _erases < erases; writes++)
        {
            writes += RewriteUntilEvent();
            Rewrite();
        }

        for (long more = _random.NextBelow(1 + (writes / turnovers)); more > 0 || (untilVictimIsDue && !MustCollect); more--)
        {
            Rewrite();
        }

        _greedy?.TellUpTo(_pool.Places, Now);
    }

    /// <summary>Does the writes before the next that needs GC, or opens or fills a block. Returns how many there were.</summary>
    private int RewriteUntilEvent()
    {
        if (_greedy is not { } greedy || _draw is not null)
        {
            return 0;
        }

        (int[] valid, int open, int writes) = (_valid, Host.Block, (int)Math.Max(0, Math.Min(Room, Host.Left - 1)));
        for (int left = writes; left > 0; left--)
        {
            int block = DrawByTrying();
            if (--valid[block] > 0 && _filledAt[block] is not null)
            {
                greedy.Update(block, valid[block], Now);
            }
            else
            {
                Offer(block);
            }

            valid[open]++;
        }

        (Host.Left, Now) = (Host.Left - writes, Now + writes);
        return writes;
    }

    private void Rewrite()
    {
        while (MustCollect)
        {
            Collect();
        }

        int block = _draw?.IndexAt(_random.NextBelow(_pool.Data)) ?? DrawByTrying();
        Change(block, -1);
        Offer(block);
        Place(Host, 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int DrawByTrying()
    {
        while (true)
        {
            int block = (int)Math.BigMul(_random.NextBits(), (ulong)_valid.Length, out ulong fraction);
            if ((int)Math.BigMul(fraction, (ulong)_pool.Places, out _) < _valid[block])
            {
                return block;
            }
        }
    }

    private void Collect()
    {
        int victim = _emptied.TryDequeue(out int emptied) ? emptied : _victims.Best(Now);
        int valid = _valid[victim];
        _victims.Remove(victim);
        _filledAt[victim] = null;
        Change(victim, -valid);
        Place(Gc, valid);
        _free.Enqueue(victim);
        _erases++;
    }

    private void Place(OpenBlock open, long places)
    {
        while (places > 0)
        {
            if (open.Left == 0)
            {
                (open.Block, open.Left) = (_free.Dequeue(), _pool.Places);
            }

            int placed = (int)Math.Min(places, open.Left);
            Change(open.Block, placed);
            (places, open.Left, Now) = (places - placed, open.Left - placed, Now + placed);
            if (open.Left == 0)
            {
                _filledAt[open.Block] = Now;
                _victims.OnFilled(open.Block, Now);
                Offer(open.Block);
            }
        }
    }

    private void Change(int block, int places)
    {
        _valid[block] += places;
        _draw?.Add(block, places);
    }

    private void Offer(int block)
    {
        if (_filledAt[block] is null || _valid[block] == _pool.Places)
        {
            return;
        }

        if (_valid[block] > 0)
        {
            _victims.Update(block, _valid[block], Now);
            return;
        }

        _victims.Remove(block);
        _emptied.Enqueue(block);
    }
}
