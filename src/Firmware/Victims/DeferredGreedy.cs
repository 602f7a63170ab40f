using System.Runtime.CompilerServices;

namespace ActorSsd.Firmware.Victims;

/// <summary>
/// Tells greedy GC only of the blocks that are near to being its victim, which few writes hit. Of the others it notes when they
/// last changed, and tells of them in that order later, so every tie falls as it would have.
/// </summary>
/// <param name="greedy">Without candidates yet.</param>
/// <param name="valid">The caller's counts, by block. A candidate's only falls.</param>
/// <param name="places">Of each block.</param>
internal sealed class DeferredGreedy(GreedyVictims greedy, int[] valid, int places) : IVictimPolicy
{
    // 0 for a block that greedy knows of, or that is no candidate.
    private readonly long[] _changedAt = new long[valid.Length];
    private long _changes;
    private int _toldUpTo;

    public bool HasCandidate => greedy.HasCandidate || Untold.Any();

    private IEnumerable<int> Untold => Enumerable.Range(0, valid.Length).Where(block => _changedAt[block] > 0);

    public int Best(long now)
    {
        if (!greedy.HasCandidate)
        {
            TellUpTo(Untold.Min(block => valid[block]) + (places / 64), now);
        }

        return greedy.Best(now);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Update(int block, int validPages, long now)
    {
        if (validPages > _toldUpTo)
        {
            _changedAt[block] = ++_changes;
        }
        else
        {
            Tell(block, now);
        }
    }

    public void Remove(int block)
    {
        _changedAt[block] = 0;
        greedy.Remove(block);
    }

    /// <summary>From now on greedy knows of every candidate with at most so many valid places.</summary>
    public void TellUpTo(int validPlaces, long now)
    {
        _toldUpTo = validPlaces;
        foreach (int block in Untold.Where(block => valid[block] <= validPlaces).OrderBy(block => _changedAt[block]))
        {
            Tell(block, now);
        }
    }

    private void Tell(int block, long now)
    {
        _changedAt[block] = 0;
        greedy.Update(block, valid[block], now);
    }
}
