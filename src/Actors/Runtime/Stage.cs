using ActorSsd.Protocol;
using ActorSsd.Protocol.Errors;
using ActorSsd.Protocol.Messages;
using Akka.Actor;

namespace ActorSsd.Actors.Runtime;

/// <summary>
/// A clock and the actors that live by it, as seen from outside. Every call returns only when the actors have acted on it.
/// </summary>
internal sealed class Stage : IDisposable
{
    // Starting takes milliseconds, unless the thread pool is starved. The limit only keeps that from being a hang.
    private static readonly TimeSpan LongestStart = TimeSpan.FromMinutes(5);

    // So many ticks of timers, with nothing else under way and nothing new in who waits, are a stall.
    private const long MostIdleTicks = 1 << 19;
    private const int WaitsRemembered = 64;

    private readonly VirtualTimeDispatcher _dispatcher;
    private readonly IActorRef _supervisor;
    private readonly List<ActorId> _cast = [];
    private long _lastSendNs;

    public Stage(ActorSystem system, string name, EventHub events, long? shuffleSeed = null, bool deliversByTell = false)
    {
        string dispatcherId = $"virtual-time-{name}";
        system.Dispatchers.RegisterConfigurator(
            dispatcherId, new VirtualTimeDispatcherConfigurator(dispatcherId, system.Dispatchers.Prerequisites));
        _dispatcher = (VirtualTimeDispatcher)system.Dispatchers.Lookup(dispatcherId);
        _dispatcher.Events = events;
        _dispatcher.DeliversByTell = deliversByTell;
        _dispatcher.Calendar.ShuffleSeed = shuffleSeed;
        _supervisor = system.ActorOf(Props.Create<Supervisor>().WithDispatcher(dispatcherId), name);
        if (!SpinWait.SpinUntil(() => AkkaInternals.HasStarted(_supervisor), LongestStart))
        {
            throw new SimulationFailedException(
                $"Akka did not start the run's first actor within {LongestStart.TotalMinutes} minutes.");
        }
    }

    public long NowNs => _dispatcher.NowNs;

    public void OrderBy(IOrderChooser? chooser) => _dispatcher.Calendar.Chooser = chooser;

    public void Spawn(ActorId id, Props props)
    {
        if (_dispatcher.Find(id) is not null)
        {
            throw new InvalidOperationException($"There is a {id} already. A probe for a plane must come before its channel.");
        }

        _cast.Add(id);
        _supervisor.Tell(new Supervisor.Spawn(props, id.ToString().Replace('/', '-')));
        _dispatcher.ThrowIfFailed();
    }

    public void Send(ActorId from, ActorId to, Message message, long atNs)
    {
        _dispatcher.Send(from, to, message, atNs - NowNs);
        _lastSendNs = Math.Max(_lastSendNs, atNs);
    }

    public void RunUntil(long timeNs) => _dispatcher.Run(timeNs, CancellationToken.None);

    /// <summary>Timers keep it going only while an actor waits for something, since that may be a timer.</summary>
    public void RunUntilIdle(CancellationToken cancellation = default)
    {
        _dispatcher.Run(_lastSendNs, cancellation);
        _dispatcher.Run(null, cancellation, idleTicks: 0);
        Queue<string[]> before = [];
        for (long ticks = 0; _dispatcher.HasTimers && Waits() is [_, ..] waits;)
        {
            ticks = before.Any(earlier => earlier.SequenceEqual(waits)) ? 2 * ticks : 1;
            if (ticks > MostIdleTicks)
            {
                return;
            }

            before.Enqueue(waits);
            if (before.Count > WaitsRemembered)
            {
                before.Dequeue();
            }

            _dispatcher.Run(null, cancellation, ticks);
        }
    }

    /// <summary>Asks outside virtual time.</summary>
    public T Ask<T>(ActorId id, object question)
    {
        Task<T> answer = _dispatcher.Find(id).Ask<T>(question, Timeout.InfiniteTimeSpan);
        _dispatcher.ThrowIfFailed();
        return answer.IsCompleted ? answer.Result : throw new SimulationFailedException($"{id} did not answer {question}");
    }

    /// <summary>With the calendar empty, an actor that still waits for something would wait for ever.</summary>
    public void ThrowIfStalled()
    {
        if (Waits() is [_, ..] waits)
        {
            throw new SimulationFailedException(
                $"The run stalled at {VirtualTime.Format(NowNs)}:\n  {string.Join("\n  ", waits)}");
        }
    }

    /// <summary>Stops the actors and completes the event stream.</summary>
    public void Dispose()
    {
        AkkaInternals.StopAtOnce(_supervisor);
        _dispatcher.Events.Complete();
    }

    private string[] Waits() => [.. _cast.SelectMany(id => Ask<string[]>(id, new DescribeWaits()))];
}
