using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;
using ActorSsd.Protocol;
using ActorSsd.Protocol.Errors;
using ActorSsd.Protocol.Events;
using ActorSsd.Protocol.Messages;
using ActorSsd.Protocol.Settings;
using Akka.Actor;
using Akka.Dispatch;

namespace ActorSsd.Actors.Runtime;

/// <summary>
/// Delivers the calendar's messages one at a time, and knows nothing of what they mean.
/// It has no thread: whoever hands it work runs that work to the end, holding one lock. So a run stays on its caller's
/// thread, and Akka can still start and stop the actors from its own.
/// </summary>
internal sealed class VirtualTimeDispatcher : MessageDispatcher
{
    // Few enough to stop soon when cancelled. And .NET optimises a method that is called often better than one that never
    // returns.
    private const int DeliveriesAtOnce = 64;

    private readonly Lock _lock = new();
    private readonly Queue<IRunnable> _ready = new();
    private AkkaInternals.Cell[] _cells = [];
    private bool _running;
    private int _timers;
    private long _idleTicksLeft;
    private Exception? _cause;
    private Exception? _failure;

    public VirtualTimeDispatcher(MessageDispatcherConfigurator configurator, string id)
        : base(configurator)
    {
        Id = id;
        ShutdownTimeout = TimeSpan.FromSeconds(1);
    }

    public long NowNs { get; private set; }

    public bool HasTimers => _timers > 0;

    public Calendar Calendar { get; } = new();

    public EventHub Events { get; set; } = new();

    /// <summary>Delivers with Akka's <c>Tell</c>, which is slower. Tests use it to show that the results are the same.</summary>
    public bool DeliversByTell { get; set; }

    /// <summary>Props for an actor that lives by this clock.</summary>
    public Props Adopt(Props props) => props.WithDispatcher(Id);

    public void Bind(ActorId id, IActorContext actor)
    {
        if (PlaceOf(id) >= _cells.Length)
        {
            Array.Resize(ref _cells, 2 * (PlaceOf(id) + 1));
        }

        // The first keeps the id, so that a test's probe can stand in for a plane that its channel then spawns.
        if (Find(id) is null)
        {
            _cells[PlaceOf(id)] = new AkkaInternals.Cell(actor);
        }
    }

    public IActorRef? Find(ActorId id) => CellOf(id).Actor;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Send(ActorId from, ActorId to, Message message, long delayNs)
    {
        if (delayNs != 0)
        {
            CheckDelay(delayNs);
        }

        Calendar.Add(NowNs + delayNs, from, to, message);
    }

    public void SetTimer(ActorId owner, TimerDue timer, long delayNs)
    {
        Send(owner, owner, timer, delayNs);
        _timers++;
    }

    /// <summary>
    /// Delivers all that is due up to a time and moves the clock there, or, without a time, all there is. Once only timers are
    /// left, it moves the clock to them at most <paramref name="idleTicks"/> times.
    /// </summary>
    public void Run(long? untilNs, CancellationToken cancellation, long idleTicks = long.MaxValue)
    {
        lock (_lock)
        {
            ThrowIfFailed();
            _idleTicksLeft = idleTicks;
            IActorContext? caller = AkkaInternals.CurrentActor;
            try
            {
                _running = true;
                for (bool more = true; more;)
                {
                    cancellation.ThrowIfCancellationRequested();
                    more = DeliverSome(untilNs ?? long.MaxValue);
                }
            }
            finally
            {
                (_running, AkkaInternals.CurrentActor) = (false, caller);
            }

            NowNs = Math.Max(NowNs, untilNs ?? NowNs);
        }
    }

    /// <summary>Ends the run with an actor's exception. Bad input that an actor came upon stays bad input.</summary>
    public void Fail(Exception cause) => _cause ??= cause;

    public void ThrowIfFailed()
    {
        if (_cause is not null)
        {
            Throw(_cause, "An actor failed");
        }
    }

    protected override void ExecuteTask(IRunnable run)
    {
        lock (_lock)
        {
            RunAlone(run);
        }
    }

    protected override void Shutdown()
    {
    }

    // Channels' ranks are a power of two apart, which would put them all in one set of the processor's cache.
    private static int PlaceOf(ActorId id) => id.Rank + (id.Rank >> 8);

    private AkkaInternals.Cell CellOf(ActorId id) => PlaceOf(id) < _cells.Length ? _cells[PlaceOf(id)] : default;

    private void CheckDelay(long delayNs)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(delayNs);
        if (delayNs > (2 * VirtualTime.LimitNs) - NowNs)
        {
            throw new BadInputException("The run would last more than 200 years of virtual time; shorten the workload.");
        }
    }

    /// <summary>Returns false when nothing more is due.</summary>
    private bool DeliverSome(long untilNs)
    {
        for (int count = 0; count < DeliveriesAtOnce; count++)
        {
            if ((_timers > 0 && Calendar.IsDownToTimers() && _idleTicksLeft-- == 0)
                || !Calendar.TryTake(untilNs, out Delivery delivery))
            {
                return false;
            }

            _timers -= _timers > 0 && delivery.Message is TimerDue ? 1 : 0;
            NowNs = delivery.TimeNs;
            if (Events.Wants(EventKinds.Messages))
            {
                Publish(delivery);
            }

            Deliver(delivery);
            if (_cause is not null)
            {
                Throw(_cause, Describe(delivery));
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Deliver(in Delivery delivery)
    {
        AkkaInternals.Cell to = CellOf(delivery.To);
        IActorRef actor = to.Actor ?? throw Undeliverable(delivery);
        if (DeliversByTell)
        {
            actor.Tell(delivery.Message, Find(delivery.From));
        }
        else
        {
            // The calendar has put the messages in order and no actor is running, so a mailbox would add only its atomic
            // operations, which cost more than most messages' own work.
            to.Receive(delivery.Message, Find(delivery.From));
        }

        if (_ready.Count > 0)
        {
            RunReady();
        }
    }

    private void Publish(Delivery delivery) =>
        Events.Publish(new MessageDelivered(NowNs, delivery.To.ToString(), delivery.From.ToString(), delivery.Message));

    private static SimulationFailedException Undeliverable(Delivery delivery) =>
        new($"{delivery.From} sent {delivery.Message} to {delivery.To}, which does not exist");

    private static string Describe(Delivery failed) =>
        $"{failed.To} failed at {VirtualTime.Format(failed.TimeNs)} on {failed.Message} from {failed.From}";

    private void Throw(Exception cause, string where) => ExceptionDispatchInfo.Throw(
        _failure ??= cause is BadInputException or OperationCanceledException
            ? cause
            : new SimulationFailedException(
                $"{where}: {cause.GetBaseException().Message}{Scheme.PlaceOf(cause.GetBaseException())}", cause));

    // A mailbox that becomes ready while another runs waits for it, so that actors never nest.
    private void RunAlone(IRunnable run)
    {
        if (_running)
        {
            _ready.Enqueue(run);
            return;
        }

        _running = true;
        try
        {
            run.Run();
            RunReady();
        }
        finally
        {
            _running = false;
        }
    }

    private void RunReady()
    {
        while (_ready.TryDequeue(out IRunnable? next))
        {
            next.Run();
        }
    }
}
