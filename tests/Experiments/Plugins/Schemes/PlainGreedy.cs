using ActorSsd.Firmware.Victims;

namespace ActorSsd.Experiments.Tests.Plugins.Schemes;

[VictimPolicy("plain-greedy")]
public class PlainGreedy : IVictimPolicy
{
    private readonly List<(int Block, int Valid)> _byLastChange = [];

    public bool HasCandidate => _byLastChange.Count > 0;

    public bool Reconsiders => true;

    public virtual int Best(long now) => _byLastChange.MinBy(candidate => candidate.Valid).Block;

    public void Update(int block, int validPages, long now)
    {
        Remove(block);
        _byLastChange.Add((block, validPages));
    }

    public void Remove(int block) => _byLastChange.RemoveAll(candidate => candidate.Block == block);
}
