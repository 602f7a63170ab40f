using ActorSsd.Actors.Dies;
using ActorSsd.Actors.Lanes;
using ActorSsd.Actors.Planes;
using ActorSsd.Actors.Runtime;
using ActorSsd.Firmware.Coordination;
using ActorSsd.Firmware.Drives;
using ActorSsd.Firmware.Ftls;
using ActorSsd.Protocol.Events;
using ActorSsd.Protocol.Messages;
using Akka.Actor;

namespace ActorSsd.Actors.Channels;

/// <summary>
/// Owns one channel's bus and lanes, and is the parent of its planes. Its coordination mode decides what each die does next.
/// </summary>
internal sealed class ChannelActor : SimulationActor
{
    private readonly Channel _channel;
    private readonly CoordinationMode _mode;
    private readonly BackgroundGc? _background;
    private readonly Ageing _ageing;
    private readonly LaneWatch _watch;
    private readonly bool _keepsDiesApart;

    public ChannelActor(Drive drive, int index, Func<IFtl>? createFtl)
        : base(ActorId.Channel(index))
    {
        _channel = new Channel(drive, index, Port, createFtl);
        _mode = _channel.Mode;
        _background = _channel.Background;
        (_watch, _keepsDiesApart) = (new LaneWatch(_channel), _mode.KeepsDiesApart);
        for (int plane = 0; plane < drive.Layout.PlanesPerChannel; plane++)
        {
            SpawnChild(PlaneActor.Props(drive, index, plane), $"plane-{plane}");
        }

        _ageing = new Ageing(_channel);
        _mode.Start();
    }

    /// <summary>A test may give its own FTL in place of the one that the settings name.</summary>
    public static Props Props(Drive drive, int index, Func<IFtl>? createFtl = null) =>
        Akka.Actor.Props.Create(() => new ChannelActor(drive, index, createFtl));

    protected override void Handle(Message message)
    {
        // Most messages change only one die.
        Die? onlyOne = null;
        switch (message)
        {
            case CommandDone done:
                onlyOne = OnCommandDone(done);
                break;
            case LaneRequest request:
                OnRequest(request);
                onlyOne = _keepsDiesApart ? _channel.LanesFor(request)[0].Die.Player : null;
                break;
            case BusFree when _channel.SharedBus is { } bus:
                onlyOne = bus.OnFree();
                break;
            case ReadIsWaiting read:
                onlyOne = _channel.Dies[read.Die].Player;
                onlyOne.OnReadIsWaiting();
                break;
            case IdleCheck check when _background is not null:
                _background.OnIdleCheck(_channel.Dies[check.Die]);
                break;
            case WindowClosed:
                OnWindowClosed();
                break;
            case PlaneAged aged:
                _ageing.OnPlaneAged(aged);
                break;
            case LaneNews news:
                OnNews(news);
                break;
            case ReadCounters:
                Send(ActorId.Meter, new CountersRead(_channel.Index, _channel.Tally.Read()));
                break;
            default:
                if (!_mode.TryHandle(message))
                {
                    throw Unexpected(message);
                }

                break;
        }

        _background?.WatchIdleDies();
        if (Events.Wants(EventKinds.States))
        {
            _watch.PublishChanges(onlyOne);
        }
    }

    protected override IEnumerable<string> Waits() => _mode.Waits().Concat(_channel.Lanes.SelectMany(lane => lane.Waits()));

    private void OnRequest(LaneRequest request)
    {
        foreach (Lane lane in _channel.LanesFor(request))
        {
            bool urgent = lane.Enqueue(request);
            _background?.OnHostWork(lane.Die);
            if (urgent)
            {
                lane.Die.Player.OnUrgentRead();
            }

            _mode.OnRequest(lane.Die, lane, request);
        }
    }

    private void OnWindowClosed()
    {
        _background?.Stop();
        foreach (Lane lane in _channel.Lanes.Where(lane => lane.OnWindowClosed()))
        {
            _mode.OnNeedMayHaveChanged(lane.Die, lane);
        }
    }

    private void OnNews(LaneNews news)
    {
        foreach (Lane lane in _channel.LanesFor(news))
        {
            lane.Hear(news);
            if (news is not StepGranted)
            {
                _mode.OnNeedMayHaveChanged(lane.Die, lane);
                continue;
            }

            lane.Die.Play();
            if (!lane.Die.IsBusy)
            {
                OnDieFree(lane.Die);
            }
        }
    }

    /// <summary>Returns the die, if no other can have changed.</summary>
    private Die? OnCommandDone(CommandDone done)
    {
        Lane lane = _channel.LaneOfPlane(done.Plane);
        if (!lane.IsInBackground)
        {
            _background?.OnHostWork(lane.Die);
        }

        if (!lane.Die.Player.OnCommandDone(done))
        {
            return lane.Die.Player;
        }

        OnDieFree(lane.Die);
        return _keepsDiesApart ? lane.Die.Player : null;
    }

    private void OnDieFree(DieLanes die)
    {
        if (die.Lanes[0].TryPlanRestOfStep())
        {
            die.Play();
            return;
        }

        if (_background is not null)
        {
            BackgroundGc.EndSteps(die);
        }

        _mode.OnDieFree(die);
    }
}
