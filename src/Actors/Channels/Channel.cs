using System.Collections.Immutable;
using ActorSsd.Actors.Runtime;
using ActorSsd.Firmware;
using ActorSsd.Firmware.Ftls;
using ActorSsd.Protocol.Events;
using ActorSsd.Protocol.Messages;
using ActorSsd.Protocol.Results;
using ActorSsd.Protocol.Settings;

namespace ActorSsd.Actors.Channels;

/// <summary>One channel as its coordination protocol sees it: its own dies and lanes, and a way to tell the others.</summary>
internal sealed class Channel
{
    public Channel(DriveLayout drive, int index, ActorPort actor, Func<IFtl> createFtl)
    {
        (Drive, Index, Actor) = (drive, index, actor);
        DeviceSettings device = drive.Settings.Device;
        SharedBus = device.DiesPerChannel > 1 && device.Timing.UsesBus ? new Bus(actor) : null;
        Lanes =
        [
            .. Enumerable.Range(0, drive.LanesPerChannel)
                .Select(position => new Lane(drive, new LanePlace(index, position), createFtl(), actor, Tally)),
        ];
        Dies = [.. Lanes.Chunk(drive.LanesPerDie).Select((lanes, die) => new Die(drive, die, [.. lanes], SharedBus, actor))];
    }

    public DriveLayout Drive { get; }

    public int Index { get; }

    public ActorPort Actor { get; }

    public Tally Tally { get; } = new();

    /// <summary>Null where no die can have to wait for it.</summary>
    public Bus? SharedBus { get; }

    public ImmutableArray<Die> Dies { get; }

    /// <summary>By their position.</summary>
    public ImmutableArray<Lane> Lanes { get; }

    public int Peers => Drive.Channels - 1;

    /// <summary>The last start condition of Table I, which both kinds of early GC share.</summary>
    public bool IsLowOnSpare(Lane lane) => lane.Ftl.FreeBlocks <= Drive.Settings.Gc.SpareThreshold;

    /// <summary>By the number that the buffer knows it by.</summary>
    public Lane LaneAt(int lane) => Lanes[Drive.PlaceOf(lane).Position];

    public Die DieOf(Lane lane) => Dies[lane.Place.Position / Drive.LanesPerDie];

    public Lane LaneOfPlane(int plane) => Lanes[plane / Drive.GangedPlanes];

    public void TellBuffer(LaneMessage message) => Actor.Send(ActorId.Buffer, message);

    public void TellPeers(Message message)
    {
        for (int peer = 0; peer < Drive.Channels; peer++)
        {
            if (peer != Index)
            {
                Actor.Send(ActorId.Channel(peer), message);
            }
        }
    }
}
