using System.Collections.Immutable;
using ActorSsd.Actors.Buffer;
using ActorSsd.Actors.Channels;
using ActorSsd.Actors.Mapping;
using ActorSsd.Actors.Metering;
using ActorSsd.Actors.Runtime;
using ActorSsd.Actors.Workload;
using ActorSsd.Firmware;
using ActorSsd.Firmware.Drives;
using ActorSsd.Firmware.Ftls;
using ActorSsd.Protocol;
using ActorSsd.Protocol.Events;
using ActorSsd.Protocol.Messages;
using ActorSsd.Protocol.Requests;
using ActorSsd.Protocol.Results;
using ActorSsd.Protocol.Settings;
using ActorSsd.Protocol.Work;
using Akka.Actor;
using Akka.Configuration;

namespace ActorSsd.Actors;

/// <summary>One run. It owns all its state, so runs can share a process, each on a thread of its own.</summary>
internal sealed class Simulation(SimulationSettings settings, ImmutableArray<NamedWorkload> workloads)
{
    // Akka would log to standard output, which is for results. Its failures reach us through supervision instead.
    public static readonly Config QuietAkka = ConfigurationFactory.ParseString("""
        akka {
          loggers = []
          loglevel = OFF
          stdout-loglevel = OFF
          log-dead-letters = off
          coordinated-shutdown.run-by-clr-shutdown-hook = off
          coordinated-shutdown.run-by-actor-system-terminate = off
        }
        """);

    private readonly Drive _drive = Drive.Of(settings);
    private readonly EventHub _events = new();

    public Simulation(SimulationSettings settings, WorkloadPlan plan)
        : this(settings, [new NamedWorkload(null, plan)])
    {
    }

    /// <summary>See <see cref="Calendar.ShuffleSeed"/>.</summary>
    public long? ShuffleSeed { get; init; }

    public IOrderChooser? Chooser { get; init; }

    /// <summary>See <see cref="VirtualTimeDispatcher.DeliversByTell"/>.</summary>
    public bool DeliversByTell { get; init; }

    /// <summary>An FTL to use in place of the one that the settings name.</summary>
    public Func<IFtl>? CreateFtl { get; init; }

    /// <summary>
    /// Runs a few requests and forgets them. Starting Akka and compiling the actors takes as long as reading an experiment,
    /// so a process can have another thread do this meanwhile.
    /// </summary>
    public static void WarmUp()
    {
        HostRequest[] requests = [new(RequestKind.Write, 0, 64 * ByteSize.KiB), new(RequestKind.Read, 0, 64 * ByteSize.KiB)];
        RequestStream stream = new(() => new ListedRequests(requests), QueueDepth: 1, Timed: false);
        new Simulation(new SimulationSettings(), WorkloadPlan.Of(stream)).Run();
    }

    public IObservable<SimulationEvent> Observe(EventKinds kinds) => _events.Observe(kinds);

    public void Track(ITracker tracker) => _events.Track(tracker);

    /// <summary>Runs on the caller's thread, in an actor system of its own.</summary>
    public RunResult Run(CancellationToken cancellation = default)
    {
        using ActorSystem system = ActorSystem.Create("actorssd", QuietAkka);
        return RunIn(system, "drive", cancellation);
    }

    /// <summary>Runs in the caller's actor system, under a name that no other run there has.</summary>
    public RunResult RunIn(ActorSystem system, string name, CancellationToken cancellation = default)
    {
        using Stage stage = new(system, name, _events, ShuffleSeed, DeliversByTell);
        stage.OrderBy(Chooser);
        stage.Spawn(ActorId.Meter, MeterActor.Props(_drive));
        stage.Spawn(ActorId.Workload, WorkloadActor.Props(_drive, workloads));
        stage.Spawn(ActorId.Buffer, BufferActor.Props(_drive, new Tenancy(_drive.Layout, workloads)));
        for (int channel = 0; channel < _drive.Layout.Channels; channel++)
        {
            stage.Spawn(ActorId.Channel(channel), ChannelActor.Props(_drive, channel, CreateFtl));
        }

        if (_drive.Schemes.Lines is { } lines)
        {
            stage.Spawn(ActorId.Mapper, MapperActor.Props(_drive, lines));
        }

        stage.Send(ActorId.Outside, ActorId.Workload, new StartWorkload(), atNs: 0);
        stage.RunUntilIdle(cancellation);
        stage.ThrowIfStalled();
        return stage.Ask<RunResult>(ActorId.Meter, new GetResult());
    }
}
