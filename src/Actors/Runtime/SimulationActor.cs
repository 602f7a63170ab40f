using ActorSsd.Protocol.Messages;
using Akka.Actor;

namespace ActorSsd.Actors.Runtime;

/// <summary>Asks an actor, once the calendar is empty, what it still waits for. The answer is a list of sentences.</summary>
internal sealed record DescribeWaits;

/// <summary>
/// An actor in virtual time. It sends only through the calendar, and fails the run on a message it does not know.
/// </summary>
internal abstract class SimulationActor : UntypedActor
{
    private readonly VirtualTimeDispatcher _dispatcher = (VirtualTimeDispatcher)Context.Dispatcher;

    protected SimulationActor(ActorId id)
    {
        Port = new ActorPort(id, _dispatcher);
        _dispatcher.Bind(id, Context);
    }

    protected ActorPort Port { get; }

    protected ActorId Id => Port.Id;

    protected string Path => Port.Path;

    protected long NowNs => _dispatcher.NowNs;

    protected EventHub Events => Port.Events;

    protected static InvalidOperationException Unexpected(object message) => new($"It has no use for {message}.");

    protected void Send(ActorId to, Message message, long delayNs = 0) => Port.Send(to, message, delayNs);

    /// <summary>Children share their parent's clock.</summary>
    protected void SpawnChild(Props props, string name) => Context.ActorOf(_dispatcher.Adopt(props), name);

    protected abstract void Handle(Message message);

    /// <summary>Empty when the actor has no unfinished work.</summary>
    protected virtual IEnumerable<string> Waits() => [];

    /// <summary>Akka's own would look for its timers first. They run in real time, so no actor here has any.</summary>
    protected sealed override bool AroundReceive(Receive receive, object message)
    {
        OnReceive(message);
        return true;
    }

    protected sealed override void OnReceive(object message)
    {
        switch (message)
        {
            case Reminder reminder:
                Port.OnReminded(reminder);
                Handle(reminder);
                break;
            case Message known:
                Handle(known);
                break;
            case DescribeWaits:
                Sender.Tell(Waits().Select(wait => $"{Id} {wait}").ToArray());
                break;
            default:
                throw Unexpected(message);
        }
    }

    protected sealed override SupervisorStrategy SupervisorStrategy() => Supervisor.FailTheRun(_dispatcher);
}
