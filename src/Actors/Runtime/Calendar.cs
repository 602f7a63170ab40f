using System.Runtime.CompilerServices;
using ActorSsd.Protocol;
using ActorSsd.Protocol.Messages;

namespace ActorSsd.Actors.Runtime;

internal readonly record struct Delivery(long TimeNs, ActorId From, ActorId To, Message Message);

/// <summary>
/// Sends that wait for their time. An instant is ordered by phase, receiver and sender, and only then by the order of
/// sending, so that adding or batching a message moves no other.
/// </summary>
internal sealed class Calendar
{
    private const int PairBits = 2 * ActorId.RankBits;

    // Most sends are for the present instant. Kept apart from the later ones, they pass through a heap of one or two.
    private readonly KeyHeap<OrderKey> _present = new();
    private readonly KeyHeap<TimeKey> _later = new();

    // The heaps hold no references, so sifting them costs the garbage collector nothing.
    private Slot[] _slots = new Slot[64];
    private int _slotsUsed;
    private int _firstVacant = -1;
    private long _sent;
    private long _presentNs;

    // A send that turns out to be the next one passes through no heap at all.
    private Slot _fresh;

    // The present instant's sends, where a chooser orders them.
    private readonly List<Delivery> _due = [];

    /// <summary>
    /// Orders the pairs of receiver and sender at random in each instant. Phases, and the order within a pair, stay.
    /// Tests use it to show that no protocol leans on the usual order.
    /// </summary>
    public long? ShuffleSeed { get; set; }

    public IOrderChooser? Chooser { get; set; }

    /// <summary>Whether the instant is over, a timer comes next, and all else is timers too, or messages of plug-ins.</summary>
    public bool IsDownToTimers()
    {
        if (_fresh.Message is not null || _present.Count + _due.Count > 0 || _later.Count == 0
            || _slots[_later.First.Slot].Message is not TimerDue)
        {
            return false;
        }

        foreach (Slot slot in _slots.AsSpan(0, _slotsUsed))
        {
            if (slot.Message is { } message and not TimerDue && (message.IsBuiltIn() || slot.TimeNs == _later.First.TimeNs))
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(long timeNs, ActorId from, ActorId to, Message message)
    {
        if (timeNs == _presentNs && _fresh.Message is null)
        {
            (_fresh.From, _fresh.To, _fresh.Message, _fresh.Sequence) = (from, to, message, _sent++);
        }
        else
        {
            AddToHeap(timeNs, from, to, message, _sent++);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryTake(long notAfterNs, out Delivery delivery) =>
        Chooser is null ? TryTakeFirst(notAfterNs, out delivery) : TryTakeChosen(Chooser, notAfterNs, out delivery);

    private bool TryTakeChosen(IOrderChooser chooser, long notAfterNs, out Delivery delivery)
    {
        while (TryTakeFirst(_due.Count == 0 ? notAfterNs : _presentNs, out delivery))
        {
            _due.Add(delivery);
        }

        if (_due.Count == 0)
        {
            return false;
        }

        int chosen = chooser.Choose(_due);
        delivery = _due[chosen];
        _due.RemoveAt(chosen);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryTakeFirst(long notAfterNs, out Delivery delivery)
    {
        if (_presentNs > notAfterNs)
        {
            delivery = default;
            return false;
        }

        if (_fresh.Message is { } message)
        {
            _fresh.Message = null;
            if (_present.Count == 0 || OrderOf(_fresh.From, _fresh.To, message) < _present.First.Order)
            {
                delivery = new Delivery(_presentNs, _fresh.From, _fresh.To, message);
                return true;
            }

            AddToHeap(_presentNs, _fresh.From, _fresh.To, message, _fresh.Sequence);
        }

        int index = _present.Count > 0 ? TakePresent() : TakeOfNextInstant(notAfterNs);
        if (index < 0)
        {
            delivery = default;
            return false;
        }

        ref Slot slot = ref _slots[index];
        delivery = new Delivery(_presentNs, slot.From, slot.To, slot.Message!);
        (slot.Message, slot.NextVacant, _firstVacant) = (null, _firstVacant, index);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int TakePresent()
    {
        int index = _present.First.Slot;
        _present.RemoveFirst();
        return index;
    }

    /// <summary>Moves on to that instant, and returns the slot of its first send. Negative if none is due.</summary>
    private int TakeOfNextInstant(long notAfterNs)
    {
        if (_later.Count == 0 || _later.First.TimeNs > notAfterNs)
        {
            return -1;
        }

        _presentNs = _later.First.TimeNs;
        while (true)
        {
            int index = _later.First.Slot;
            _later.RemoveFirst();
            bool isLast = _later.Count == 0 || _later.First.TimeNs > _presentNs;
            if (isLast && _present.Count == 0)
            {
                return index;
            }

            AddPresent(index);
            if (isLast)
            {
                return TakePresent();
            }
        }
    }

    private void AddToHeap(long timeNs, ActorId from, ActorId to, Message message, long sequence)
    {
        int index = TakeSlot();
        ref Slot slot = ref _slots[index];
        (slot.TimeNs, slot.From, slot.To, slot.Message, slot.Sequence) = (timeNs, from, to, message, sequence);
        if (timeNs == _presentNs)
        {
            AddPresent(index);
        }
        else
        {
            _later.Add(new TimeKey(timeNs, index));
        }
    }

    private void AddPresent(int index)
    {
        ref Slot slot = ref _slots[index];
        _present.Add(new OrderKey(OrderOf(slot.From, slot.To, slot.Message!), slot.Sequence, index));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong OrderOf(ActorId from, ActorId to, Message message)
    {
        ulong pair = ((ulong)to.Rank << ActorId.RankBits) | (uint)from.Rank;
        if (ShuffleSeed is { } seed)
        {
            pair = SeededRandom.Mix(SeededRandom.Mix((ulong)(seed ^ _presentNs)) + pair) >> (64 - PairBits);
        }

        return ((ulong)message.GetPhase() << PairBits) | pair;
    }

    private int TakeSlot()
    {
        if (_firstVacant is >= 0 and int vacant)
        {
            _firstVacant = _slots[vacant].NextVacant;
            return vacant;
        }

        if (_slotsUsed == _slots.Length)
        {
            Array.Resize(ref _slots, 2 * _slots.Length);
        }

        return _slotsUsed++;
    }

    private struct Slot
    {
        public Message? Message;
        public long TimeNs;
        public long Sequence;
        public ActorId From;
        public ActorId To;
        public int NextVacant;
    }
}
