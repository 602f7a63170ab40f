using ActorSsd.Actors.Runtime;
using ActorSsd.Firmware;
using ActorSsd.Protocol.Messages;

namespace ActorSsd.Actors.Buffer.BackEnds;

/// <summary>The buffer's side of its talk with the lanes: what it has asked of each, and which are free.</summary>
internal sealed class LaneLinks(DriveLayout layout, ActorPort actor, StarvationNotices? notices, int writesAtOnce)
{
    private readonly OpenIds<Ticket> _open = new(ticket => new InvalidOperationException($"Ticket {ticket} is not open."));
    private readonly int[] _writesUnderWay = new int[layout.Lanes];
    private readonly Queue<long>?[] _heldBack = new Queue<long>?[layout.Lanes];

    /// <summary>Null where the coordination mode has no use for them.</summary>
    public StarvationNotices? Notices => notices;

    /// <summary>The ticket that the next request must carry.</summary>
    public long NextTicket { get; private set; } = 1;

    public int Count => layout.Lanes;

    public int WritesUnderWay { get; private set; }

    /// <summary>The request whose answer is being acted on.</summary>
    public long? Ending { get; private set; }

    /// <summary>The lanes that have a write under way.</summary>
    public LaneSet Writing { get; } = new(layout.Lanes);

    /// <summary>How many pages the buffer gives a lane at a time. A cache program needs the next one early.</summary>
    public int WritesAtOnce => writesAtOnce;

    /// <summary>The lanes that have so many.</summary>
    public LaneSet Full { get; } = new(layout.Lanes);

    public LaneSet Paused { get; } = new(layout.Lanes);

    public void Send(LaneRequest request, IFlashWaiter? waiter)
    {
        Open(request, waiter, ready: true);
        if (_heldBack[request.Lane] is { Count: > 0 } heldBack)
        {
            heldBack.Enqueue(request.Ticket);
        }
        else
        {
            Tell(request);
        }
    }

    /// <summary>Keeps a place in the lane's order for a write that still lacks bytes. Later requests wait behind it.</summary>
    public void Reserve(WritePage write, IFlashWaiter? waiter)
    {
        Open(write, waiter, ready: false);
        (_heldBack[write.Lane] ??= new Queue<long>()).Enqueue(write.Ticket);
    }

    public void SendReserved(WritePage write)
    {
        ref Ticket ticket = ref _open[write.Ticket];
        (ticket.Request, ticket.Ready) = (write, true);
        while (_heldBack[write.Lane] is { Count: > 0 } heldBack && _open[heldBack.Peek()].Ready)
        {
            Tell(_open[heldBack.Dequeue()].Request);
        }
    }

    /// <summary>Under SYNC, a message for the one lane goes to every channel.</summary>
    public void Tell(LaneMessage message)
    {
        int first = layout.ChannelOf(message.Lane);
        for (int channel = first; channel < (layout.Synchronized ? layout.Channels : first + 1); channel++)
        {
            actor.Send(ActorId.Channel(channel), message);
        }

        if (message is WritePage)
        {
            notices?.OnWriteSent(message.Lane);
        }
    }

    /// <summary>Returns true, and tells the waiter, once every die that was asked has answered.</summary>
    public bool OnDone(LaneRequestDone done)
    {
        if (layout.Synchronized && ++_open[done.Ticket].Answers < layout.DiesPerLane)
        {
            return false;
        }

        Ticket ticket = _open.Take(done.Ticket);
        CountWrite(ticket.Request, -1);
        Ending = done.Ticket;
        ticket.Waiter?.OnDone(new FlashAnswer(done.Data, done.Unwritten));
        Ending = null;
        return true;
    }

    public IEnumerable<string> Waits() => _open.All
        .Select(open => open.Value.Request)
        .DistinctBy(request => request.Lane)
        .Select(request => $"waits for {ActorId.Channel(layout.ChannelOf(request.Lane))} to answer {request}");

    private void Open(LaneRequest request, IFlashWaiter? waiter, bool ready)
    {
        CountWrite(request, +1);
        ref Ticket ticket = ref _open.Add(NextTicket++);
        (ticket.Request, ticket.Waiter, ticket.Ready) = (request, waiter, ready);
    }

    private void CountWrite(LaneRequest request, int change)
    {
        if (request is WritePage)
        {
            Writing[request.Lane] = (_writesUnderWay[request.Lane] += change) > 0;
            Full[request.Lane] = _writesUnderWay[request.Lane] >= writesAtOnce;
            WritesUnderWay += change;
        }
    }

    private record struct Ticket(LaneRequest Request, IFlashWaiter? Waiter, bool Ready, int Answers = 0);
}
