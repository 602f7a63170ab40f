using ActorSsd.Firmware.Ftls;
using ActorSsd.Protocol;
using ActorSsd.Protocol.Errors;
using ActorSsd.Protocol.Settings;
using static System.FormattableString;

namespace ActorSsd.Firmware;

/// <summary>
/// Turns capacity and over-provisioning into blocks. Logical blocks round up, so that the host gets its capacity;
/// spare blocks round down, so that the drive never has more spare than was asked for.
/// </summary>
internal static class LaneSizing
{
    public const int LeastStartBelow = 2;

    // Physical pages are ints, with room left for the maps' markers.
    private const long MaxPagesPerPlane = int.MaxValue - 1024;

    public static LaneGeometry GeometryOf(SimulationSettings settings)
    {
        DeviceSettings device = settings.Device;
        long logicalBlocks = BlocksToHold(device, device.CapacityBytes);
        if (logicalBlocks * (1 + device.OverProvisioning) * device.PagesPerBlock > MaxPagesPerPlane)
        {
            throw new SettingException(
                "device.capacity",
                $"{ByteSize.Format(device.CapacityBytes)} puts more than {MaxPagesPerPlane} pages on a plane; "
                + "use more channels, dies or planes, or larger pages",
                "workload.trace");
        }

        long spareBlocks = SpareBlocks(device, logicalBlocks);
        if (spareBlocks < SpareNeeded(settings, logicalBlocks, spareBlocks))
        {
            throw TooLittleSpare(settings, logicalBlocks, spareBlocks);
        }

        long physicalBlocks = logicalBlocks + spareBlocks;
        long mapBlocks = FtlCatalog.Of(settings.Ftl).MapBlocks(settings, logicalBlocks);

        // Half of the room beyond what GC needs, so that the fullest lane still collects at a bearable cost.
        // A map in flash can at most double within its pool.
        long extraPages = Math.Min(
            (spareBlocks - SpareNeeded(settings, logicalBlocks, spareBlocks)) * device.PagesPerBlock / 2,
            mapBlocks > 0 ? logicalBlocks * device.PagesPerBlock : long.MaxValue);
        return new LaneGeometry(
            device.PagesPerBlock,
            (int)logicalBlocks,
            (int)physicalBlocks,
            (int)StartBelowBlocks(settings.Gc.StartBelow, physicalBlocks),
            device.Precondition != Precondition.Empty)
        {
            ExtraPages = device.Striping == Striping.Dynamic ? (int)extraPages : 0,
            MapBlocks = (int)mapBlocks,
            UnfilledBlocks = (int)decimal.Floor(logicalBlocks * (1 - device.Fill)),
            MovesColdData = settings.Gc.StaticWearThreshold is not null,
        };
    }

    /// <summary>A lane's page spans every plane that is ganged into the lane.</summary>
    public static long LanePageBytes(SimulationSettings settings) => settings.Gc.Coordination == Coordination.Sync
        ? StripeBytes(settings.Device) / settings.Device.PagesPerBlock
        : (long)settings.Device.PageBytes * GangedPlanes(settings);

    /// <summary>The planes of a die that share one address.</summary>
    public static int GangedPlanes(SimulationSettings settings) => (settings.Device.PlaneAddressing, settings.Gc.Coordination)
        is (PlaneAddressing.Independent, _) or (PlaneAddressing.Auto, Coordination.Cf) ? 1 : settings.Device.PlanesPerDie;

    public static long CapacityToFit(SimulationSettings settings, long bytes)
    {
        DeviceSettings device = settings.Device;
        if (bytes > DriveLimits.MaxCapacityBytes)
        {
            throw new SettingException(
                "device.capacity",
                $"the workload spans {ByteSize.Format(bytes)}, above the largest drive of 1024TiB; "
                + "set workload.out-of-range = compact",
                "workload.trace");
        }

        // Where no capacity has enough spare, the drive that just fits gets the error about its over-provisioning.
        long fitting = Math.Max(1, BlocksToHold(device, bytes));
        return (LeastLogicalBlocks(settings, fitting) ?? fitting) * StripeBytes(device);
    }

    /// <summary>One block on every plane.</summary>
    private static long StripeBytes(DeviceSettings device) =>
        (long)device.Channels * device.DiesPerChannel * device.PlanesPerDie * device.PageBytes * device.PagesPerBlock;

    private static long BlocksToHold(DeviceSettings device, long bytes) =>
        (bytes + StripeBytes(device) - 1) / StripeBytes(device);

    private static long SpareBlocks(DeviceSettings device, long logicalBlocks) =>
        (long)decimal.Floor(logicalBlocks * device.OverProvisioning);

    private static long StartBelowBlocks(BlockThreshold threshold, long physicalBlocks) =>
        Math.Max(LeastStartBelow, threshold.Of(physicalBlocks));

    private static long SpareNeeded(SimulationSettings settings, long logicalBlocks, long spareBlocks) =>
        StartBelowBlocks(settings.Gc.StartBelow, logicalBlocks + spareBlocks)
        + FtlCatalog.Of(settings.Ftl).ExtraSpareBlocks(settings, logicalBlocks);

    private static long? LeastLogicalBlocks(SimulationSettings settings, long atLeast)
    {
        DeviceSettings device = settings.Device;
        long most = Math.Min(MaxPagesPerPlane / device.PagesPerBlock, DriveLimits.MaxCapacityBytes / StripeBytes(device));
        for (long blocks = atLeast; blocks <= most;)
        {
            long needed = SpareNeeded(settings, blocks, SpareBlocks(device, blocks));
            if (SpareBlocks(device, blocks) >= needed)
            {
                return blocks;
            }

            if (needed > most * device.OverProvisioning)
            {
                break;
            }

            blocks = Math.Max(blocks + 1, (long)decimal.Ceiling(needed / device.OverProvisioning));
        }

        return null;
    }

    private static SettingException TooLittleSpare(SimulationSettings settings, long logicalBlocks, long spareBlocks)
    {
        // A threshold that is a share grows with the spare blocks, so follow it until it is met.
        long least = spareBlocks;
        while (least < SpareNeeded(settings, logicalBlocks, least) && least <= logicalBlocks * DriveLimits.MaxOverProvisioning)
        {
            least = SpareNeeded(settings, logicalBlocks, least);
        }

        decimal leastPercent = decimal.Round(100m * least / logicalBlocks, 4, MidpointRounding.ToPositiveInfinity);
        string remedy = leastPercent <= 100 * DriveLimits.MaxOverProvisioning
            ? Invariant($"the least that works is {leastPercent:0.####}%")
            : "lower gc.start-below";
        string orCapacity = LeastLogicalBlocks(settings, logicalBlocks) is { } blocks
            ? $", or device.capacity = {ByteSize.Format(blocks * StripeBytes(settings.Device))}"
            : "";
        return new SettingException(
            "device.over-provisioning",
            Invariant($"{settings.Device.OverProvisioning * 100:0.####}% of a lane's {logicalBlocks} blocks is ")
            + $"{spareBlocks} spare, and the {settings.Ftl.Type} FTL needs {least} with this gc.start-below"
            + $"{(settings.Gc.OwnWritePoint ? " and gc.own-write-point" : "")}; {remedy}{orCapacity}",
            "device.capacity",
            "gc.start-below",
            "gc.own-write-point",
            "device.channels",
            "device.dies-per-channel",
            "device.planes-per-die",
            "device.pages-per-block",
            "device.page-size",
            "ftl.type");
    }
}
