using ActorSsd.Actors.Runtime;
using ActorSsd.Firmware.Drives;
using ActorSsd.Protocol.Messages;
using ActorSsd.Protocol.Results;
using Akka.Actor;

namespace ActorSsd.Actors.Metering;

/// <summary>Asks for the <see cref="RunResult"/>, once the calendar is empty.</summary>
internal sealed record GetResult : Message;

/// <summary>Has every actor read its counters when the measured window opens and when it closes. It decides nothing.</summary>
internal sealed class MeterActor(Drive drive) : SimulationActor(ActorId.Meter)
{
    private readonly Reading _atOpen = new(drive.Layout.Channels, drive.Layout.Places);
    private readonly Reading _atClose = new(drive.Layout.Channels, drive.Layout.Places);
    private WindowClosed? _closed;
    private WorkloadFinished? _finished;

    public static Props Props(Drive drive) => Akka.Actor.Props.Create<MeterActor>(drive);

    protected override void Handle(Message message)
    {
        switch (message)
        {
            case WindowOpened:
                Take(_atOpen);
                break;
            case WindowClosed closed:
                _closed = closed;
                TellChannels(closed);
                Take(_atClose);
                break;
            case CountersRead read:
                (_closed is null ? _atOpen : _atClose).Add(read, PlaceOfSender(read));
                break;
            case WorkloadFinished finished:
                _finished = finished;
                break;
            case GetResult when _closed is not null && _finished is not null:
                Sender.Tell(new WindowFigures(drive, _atOpen, _atClose).ResultOf(_closed, _finished));
                break;
            default:
                throw Unexpected(message);
        }
    }

    protected override IEnumerable<string> Waits() => _finished is null ? ["waits for workload to finish"] : [];

    private int? PlaceOfSender(CountersRead read) => read is { Channel: int channel, Plane: int plane }
        ? (channel * drive.Layout.LanesPerChannel) + (plane / drive.Layout.GangedPlanes)
        : null;

    // Now, and not after a read-back: what they start or stop at this instant still counts, and must not depend on verify.
    private void TellChannels(WindowClosed closed)
    {
        bool channelsCare = drive.CollectsWhenIdle || drive.Schemes.ModeTraits.DefersGc;
        for (int channel = 0; channelsCare && channel < drive.Layout.Channels; channel++)
        {
            Send(ActorId.Channel(channel), closed);
        }
    }

    private void Take(Reading reading)
    {
        reading.TimeNs = NowNs;
        ReadCounters read = new();
        Send(ActorId.Buffer, read);
        if (drive.Layout.PacksUnits)
        {
            Send(ActorId.Mapper, read);
        }

        for (int channel = 0; channel < drive.Layout.Channels; channel++)
        {
            Send(ActorId.Channel(channel), read);
            for (int plane = 0; plane < drive.Layout.PlanesPerChannel; plane++)
            {
                Send(ActorId.Plane(channel, plane), read);
            }
        }
    }
}
