using System.Collections.Immutable;

namespace ActorSsd.Firmware.Schedulers;

/// <summary>
/// The submission queues of several workloads. The drive takes from each in turn, as many requests as its weight, and passes
/// over those that are empty. With every weight 1 that is round-robin.
/// </summary>
internal sealed class QueueArbiter<T>(ImmutableArray<int> weights)
{
    private readonly Queue<T>[] _queues = [.. weights.Select(_ => new Queue<T>())];
    private int _turn;
    private int _takenInTurn;

    public int Count { get; private set; }

    public void Add(int queue, T request)
    {
        _queues[queue].Enqueue(request);
        Count++;
    }

    public T Take()
    {
        ArgumentOutOfRangeException.ThrowIfZero(Count);
        while (_queues[_turn].Count == 0 || _takenInTurn == weights[_turn])
        {
            (_turn, _takenInTurn) = (_turn + 1 < _queues.Length ? _turn + 1 : 0, 0);
        }

        _takenInTurn++;
        Count--;
        return _queues[_turn].Dequeue();
    }
}
