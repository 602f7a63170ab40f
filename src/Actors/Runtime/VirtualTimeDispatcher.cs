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
/// Delivers the calendar's messages one at a time, through the actors' mailboxes, and knows nothing of what they mean.
/// It has no thread: whoever hands it work runs that work to the end, holding one lock. So a run stays on its caller's
/// thread, and Akka can still start and stop the actors from its own.
/// </summary>
internal sealed class VirtualTimeDispatcher : MessageDispatcher
{
    private readonly Lock _turn = new();
    private readonly Queue<IRunnable> _ready = new();
    private IActorRef?[] _actors = [];
    private bool _running;
    private Exception? _cause;
    private Exception? _failure;

    public VirtualTimeDispatcher(MessageDispatcherConfigurator configurator, string id)
        : base(configurator)
    {
        Id = id;
        ShutdownTimeout = TimeSpan.FromSeconds(1);
    }

    public long NowNs { get; private set; }

    public Calendar Calendar { get; } = new();

    public EventHub Events { get; set; } = new();

    /// <summary>Props for an actor that lives by this clock.</summary>
    public Props Adopt(Props props) => props.WithDispatcher(Id).WithMailbox(TurnMailbox.Id);

    public void Bind(ActorId id, IActorRef actor)
    {
        if (id.Rank >= _actors.Length)
        {
            Array.Resize(ref _actors, 2 * (id.Rank + 1));
        }

        // The first keeps the id, so that a test's probe can stand in for a plane that its channel then spawns.
        _actors[id.Rank] ??= actor;
    }

    public IActorRef? Find(ActorId id) => id.Rank < _actors.Length ? _actors[id.Rank] : null;

    public void Send(ActorId from, ActorId to, Message message, long delayNs)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(delayNs);
        if (delayNs > (2 * VirtualTime.LimitNs) - NowNs)
        {
            throw new BadInputException("The run would last more than 200 years of virtual time; shorten the workload.");
        }

        Calendar.Add(NowNs + delayNs, from, to, message);
    }

    /// <summary>Delivers all that is due up to a time and moves the clock there, or, without a time, all there is.</summary>
    public void Run(long? untilNs, CancellationToken cancellation)
    {
        lock (_turn)
        {
            ThrowIfFailed();
            while (Calendar.TryTake(untilNs ?? long.MaxValue, out Delivery delivery))
            {
                cancellation.ThrowIfCancellationRequested();
                Deliver(delivery);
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
        if (_turn.IsHeldByCurrentThread)
        {
            RunInTurn(run);
            return;
        }

        lock (_turn)
        {
            RunInTurn(run);
        }
    }

    protected override void Shutdown()
    {
    }

    private void Deliver(in Delivery delivery)
    {
        NowNs = delivery.TimeNs;
        if (Events.Wants(EventKinds.Messages))
        {
            Events.Publish(new MessageDelivered(NowNs, delivery.To.ToString(), delivery.From.ToString(), delivery.Message));
        }

        (Find(delivery.To) ?? throw Undeliverable(delivery)).Tell(delivery.Message, Find(delivery.From));
        if (_cause is not null)
        {
            Throw(_cause, Describe(delivery));
        }
    }

    private static SimulationFailedException Undeliverable(Delivery delivery) =>
        new($"{delivery.From} sent {delivery.Message} to {delivery.To}, which does not exist");

    private static string Describe(Delivery failed) =>
        $"{failed.To} failed at {VirtualTime.Format(failed.TimeNs)} on {failed.Message} from {failed.From}";

    private void Throw(Exception cause, string where) => ExceptionDispatchInfo.Throw(
        _failure ??= cause is BadInputException or OperationCanceledException
            ? cause
            : new SimulationFailedException(
                $"{where}: {cause.GetBaseException().Message}{Plugin.PlaceOf(cause.GetBaseException())}", cause));

    // A mailbox that becomes ready while another runs waits for it, so that actors never nest.
    private void RunInTurn(IRunnable run)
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
            while (_ready.TryDequeue(out IRunnable? next))
            {
                next.Run();
            }
        }
        finally
        {
            _running = false;
        }
    }
}
