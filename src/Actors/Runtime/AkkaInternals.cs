using System.Runtime.CompilerServices;
using Akka.Actor;
using Akka.Actor.Internal;

namespace ActorSsd.Actors.Runtime;

/// <summary>
/// Every use of a type that Akka marks internal, and so may change in any release. The packages allow only Akka 1.5 for that
/// reason, and a test keeps such types out of all other files.
/// </summary>
internal static class AkkaInternals
{
    /// <summary>What <c>Context</c> gives on this thread.</summary>
    public static IActorContext? CurrentActor
    {
        get => InternalCurrentActorCellKeeper.Current;
        set => InternalCurrentActorCellKeeper.Current = (ActorCell?)value;
    }

    /// <summary>Until it has started, a top-level actor queues its messages for another thread to deliver.</summary>
    public static bool HasStarted(IActorRef topLevel) => ((IRepointableRef)topLevel).IsStarted;

    /// <summary>Stops the actor on this thread, where the actor system would send a message to its guardian.</summary>
    public static void StopAtOnce(IActorRef actor) => ((IInternalActorRef)actor).Stop();

    /// <summary>Akka's side of one actor, which runs its behaviour and tells its supervisor if that throws.</summary>
    internal readonly struct Cell(IActorContext context)
    {
        private readonly ActorCell? _cell = (ActorCell)context;

        /// <summary>Null for the default value.</summary>
        public IActorRef? Actor { get; } = context.Self;

        /// <summary>What its mailbox does with a message. The actor stays the <see cref="CurrentActor"/> afterwards.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Receive(object message, IActorRef? sender)
        {
            InternalCurrentActorCellKeeper.Current = _cell;
            _cell!.Invoke(new Envelope(message, sender));
        }
    }
}
