using ActorSsd.Firmware.Buffers;
using ActorSsd.Firmware.Ftls;
using ActorSsd.Firmware.Plugins;
using ActorSsd.Protocol;
using ActorSsd.Protocol.Errors;
using ActorSsd.Protocol.Events;
using ActorSsd.Protocol.Results;
using ActorSsd.Protocol.Settings;

namespace ActorSsd.Firmware;

/// <summary>
/// The drive that the settings describe, and where a host address lies on it. Host pages stripe over the lanes in turn.
/// A lane's page spans every plane that is ganged into it.
/// </summary>
internal sealed class DriveLayout
{
    private readonly LaneNumbering _numbering;

    private DriveLayout(SimulationSettings settings, LaneGeometry geometry)
    {
        DeviceSettings device = settings.Device;
        Settings = settings;
        Geometry = geometry;
        Synchronized = settings.Gc.Coordination == Coordination.Sync;
        GangedPlanes = LaneSizing.GangedPlanes(settings);
        LanesPerDie = device.PlanesPerDie / GangedPlanes;
        Lanes = Synchronized ? 1 : device.Channels * LanesPerChannel;
        LanePageBytes = LaneSizing.LanePageBytes(settings);

        // A user's FTL may count as it plans, and a user's protocol may look at a lane at any time.
        PlansWholeGc = LanesPerDie == 1 && !device.ReadsFirst && !settings.WithoutShortcuts
            && settings is { Ftl.Plugin: null, Gc.CoordinationPlugin: null } && FtlCatalog.Of(settings.Ftl).MapsPages;
        BackgroundGcBlocks = settings.Gc.BackgroundBelow.Of(geometry.PhysicalBlocks);
        _numbering = new LaneNumbering(device.StripeOrder, device.Channels, device.DiesPerChannel, LanesPerDie);
        BufferSlots = CountBufferSlots(settings.Buffer);
    }

    public SimulationSettings Settings { get; }

    public LaneGeometry Geometry { get; }

    /// <summary>Whether the whole drive is one lane, which every die plays in step.</summary>
    public bool Synchronized { get; }

    /// <summary>The planes of a die that share one address: all of them, or one.</summary>
    public int GangedPlanes { get; }

    public int LanesPerDie { get; }

    /// <summary>Under SYNC, these are parts of the one lane.</summary>
    public int LanesPerChannel => Settings.Device.DiesPerChannel * LanesPerDie;

    /// <summary>
    /// Whether the steps of a GC that is not preempted make one plan, since nothing can come between them.
    /// Merges are counted as they are planned, so each is planned only when it starts.
    /// </summary>
    public bool PlansWholeGc { get; }

    public long BackgroundGcBlocks { get; }

    public int Lanes { get; }

    public long LanePageBytes { get; }

    /// <summary>A slot holds one lane page.</summary>
    public int BufferSlots { get; }

    public int Channels => Settings.Device.Channels;

    /// <summary>The dies that play one lane, and each answer for it.</summary>
    public int DiesPerLane => Synchronized ? Channels * Settings.Device.DiesPerChannel : 1;

    public int PlanesPerChannel => Settings.Device.DiesPerChannel * Settings.Device.PlanesPerDie;

    public int Planes => Channels * PlanesPerChannel;

    public DriveFigures Figures => new(
        Settings.Device.CapacityBytes,
        Lanes,
        LanePageBytes,
        Geometry.PhysicalBlocks,
        Geometry.SpareBlocks,
        (double)Geometry.SpareBlocks / Geometry.LogicalBlocks,
        BufferSlots);

    /// <summary>Throws <see cref="SettingException"/> for a drive that cannot work.</summary>
    public static DriveLayout Of(SimulationSettings settings)
    {
        DriveLimits.Check(settings);
        CombinationRules.Check(settings);
        DriveLayout drive = new(settings, LaneSizing.GeometryOf(settings));
        FtlCatalog.Of(settings.Ftl).Check(drive);
        BufferPolicyCatalog.Check(drive);
        CombinationRules.CheckBackgroundGc(drive);
        PluginCheck.Check(drive);
        return drive;
    }

    /// <summary>The least capacity of whole blocks that holds <paramref name="bytes"/> and has enough spare blocks.</summary>
    public static long CapacityToFit(SimulationSettings settings, long bytes)
    {
        DriveLimits.Check(settings);
        return LaneSizing.CapacityToFit(settings, bytes);
    }

    /// <summary>Host pages are lane pages, numbered through the host's address space.</summary>
    public long HostPageAt(long offset) => offset / LanePageBytes;

    public long OffsetOf(long hostPage) => hostPage * LanePageBytes;

    public int LaneOf(long hostPage) => (int)(hostPage % Lanes);

    public int LanePageOf(long hostPage) => (int)(hostPage / Lanes);

    public long HostPageOf(int lane, int lanePage) => ((long)lanePage * Lanes) + lane;

    public LanePlace PlaceOf(int lane) => _numbering.PlaceOf(lane);

    public int ChannelOf(int lane) => PlaceOf(lane).Channel;

    public int LaneAt(LanePlace place) => Synchronized ? 0 : _numbering.LaneAt(place);

    public int LaneOfPlane(int channel, int plane) => LaneAt(new LanePlace(channel, plane / GangedPlanes));

    private int CountBufferSlots(BufferSettings buffer)
    {
        if (buffer.SizeBytes == 0)
        {
            return 0;
        }

        int partitions = buffer.Partitioned ? Lanes : 1;
        long slots = buffer.SizeBytes / LanePageBytes / partitions * partitions;
        if (slots == 0)
        {
            string page = LanePageBytes > Settings.Device.PageBytes ? "super page" : "page";
            throw new SettingException(
                "buffer.size",
                $"{ByteSize.Format(buffer.SizeBytes)} is less than one {page}{(partitions > 1 ? " for each lane" : "")}; "
                + $"the least that works is {ByteSize.Format(LanePageBytes * partitions)}, or 0 for no buffer",
                "buffer.partitioned",
                "gc.coordination",
                "device.channels",
                "device.dies-per-channel",
                "device.planes-per-die",
                "device.page-size");
        }

        return slots <= int.MaxValue
            ? (int)slots
            : throw new SettingException("buffer.size", $"a buffer holds at most {int.MaxValue} pages");
    }
}
