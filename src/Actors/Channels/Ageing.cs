using System.Collections.Immutable;
using ActorSsd.Actors.Lanes;
using ActorSsd.Firmware;
using ActorSsd.Firmware.Collections;
using ActorSsd.Firmware.Ftls;
using ActorSsd.Protocol.Messages;
using ActorSsd.Protocol.Settings;

namespace ActorSsd.Actors.Channels;

/// <summary>
/// Brings a channel's lanes to their steady state, one after another, before the first request arrives. The planes get the
/// operations in batches and answer each, so that memory stays bounded.
/// </summary>
internal sealed class Ageing
{
    // Each takes memory while it is computed, and the run cannot be cancelled meanwhile.
    private const int MostLanesAtOnce = 4;

    private readonly Channel _channel;
    private readonly Queue<(SteadyState Lane, ComputedState? State)> _prepared = [];
    private SteadyState? _lane;
    private int _lanesBegun;
    private int _planesAwaited;

    public Ageing(Channel channel)
    {
        _channel = channel;
        if (channel.Drive.Settings.Device.Precondition == Precondition.Steady && channel.Lanes[0] is FtlLane)
        {
            SendNextBatch();
        }
    }

    public void OnPlaneAged(PlaneAged aged)
    {
        if (--_planesAwaited < 0)
        {
            throw new InvalidOperationException($"Plane {aged.Plane} was not being aged.");
        }

        if (_planesAwaited == 0)
        {
            SendNextBatch();
        }
    }

    private void SendNextBatch()
    {
        while (_lane is null or { IsReached: true })
        {
            if (_lanesBegun == _channel.Lanes.Length)
            {
                return;
            }

            if (_prepared.Count == 0)
            {
                PrepareNextLanes();
            }

            Lane next = _channel.Lanes[_lanesBegun++];
            (_lane, ComputedState? state) = _prepared.Dequeue();
            if (state is not null)
            {
                SendToPlanes(PresetOf(state, next.Index));
            }
        }

        _planesAwaited = SendToPlanes(new AgePlane(_lane.NextBatch()));
    }

    // Each lane has its own FTL and random numbers, so idle cores can help. A plug-in need not expect a second thread.
    private void PrepareNextLanes()
    {
        (SimulationSettings settings, LaneGeometry geometry) = (_channel.Drive.Settings, _channel.Layout.Geometry);
        bool together = geometry.PhysicalPages >= SteadyState.LeastComputedPages
            && _channel.Drive.Schemes.Victims.BuiltIn is not null && !settings.WithoutBatching;
        int lanes = together ? Math.Min(MostLanesAtOnce, _channel.Lanes.Length - _lanesBegun) : 1;
        var prepared = new (SteadyState, ComputedState?)[lanes];
        void Prepare(int place)
        {
            var lane = (FtlLane)_channel.Lanes[_lanesBegun + place];
            SteadyState steady = new(settings, geometry, lane.Index, lane.Ftl);
            prepared[place] = (steady, steady.TryCompute());
        }

        if (lanes == 1)
        {
            Prepare(0);
        }
        else
        {
            Parallel.For(0, lanes, Prepare);
        }

        Array.ForEach(prepared, _prepared.Enqueue);
    }

    /// <summary>Returns how many the lane has.</summary>
    private int SendToPlanes(Message message)
    {
        ImmutableArray<int> planes = _channel.Lanes[_lanesBegun - 1].Tracks[0].Planes;
        foreach (int plane in planes)
        {
            _channel.Actor.Send(ActorId.Plane(_channel.Index, plane), message);
        }

        return planes.Length;
    }

    // The planes get a copy of the map, since the FTL's will change.
    private PresetPlane PresetOf(ComputedState state, int lane)
    {
        DriveLayout layout = _channel.Layout;
        ImmutableArray<int> pages =
            _channel.Drive.Settings.Verify ? [.. Enumerable.Range(0, layout.Geometry.PhysicalPages).Select(state.PageAt)] : [];
        return new PresetPlane(
            state.ProgrammedPages, page => pages[page] == AddressMap.None ? default : layout.StartingDataOf(lane, pages[page]));
    }
}
