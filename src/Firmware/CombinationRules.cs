using ActorSsd.Firmware.Buffers;
using ActorSsd.Firmware.Ftls;
using ActorSsd.Firmware.Schedulers;
using ActorSsd.Protocol.Settings;
using static ActorSsd.Protocol.Errors.SettingException;

namespace ActorSsd.Firmware;

/// <summary>Refuses settings that are each fine alone and make no sense together.</summary>
internal static class CombinationRules
{
    public static void Check(SimulationSettings settings)
    {
        BufferSettings buffer = settings.Buffer;
        BufferPolicyEntry policy = BufferPolicyCatalog.Of(buffer);
        SchedulerCatalog.Find(settings.Scheduler.Name);
        if (buffer.SizeBytes == 0)
        {
            ThrowIf(buffer.Policy != new BufferSettings().Policy, "buffer.policy", "there is no buffer to manage", "buffer.size");
            ThrowIf(buffer.CacheReads, "buffer.cache-reads", "there is no buffer to cache them in", "buffer.size");
        }

        CheckDevice(settings);
        ThrowIf(
            policy.ChoosesLanes && buffer.Flush == FlushMode.Parallel,
            "buffer.flush",
            $"one eviction of {policy.Name} already writes to every lane; use auto",
            "buffer.policy");
        if (settings.Device.Striping != Striping.Dynamic)
        {
            return;
        }

        ThrowIf(
            !FtlCatalog.Of(settings.Ftl).MapsPages,
            "ftl.type",
            $"{settings.Ftl.Type} keeps the pages of a block together, and dynamic striping scatters them; use page or dftl",
            "device.striping",
            "buffer.policy");
        ThrowIf(
            settings.Gc.Coordination == Coordination.Sync,
            "gc.coordination",
            "sync makes the drive one lane, which leaves dynamic striping nothing to choose",
            "device.striping",
            "buffer.policy");
        ThrowIf(
            buffer.Partitioned,
            "buffer.partitioned",
            "under dynamic striping a buffered page has no lane yet, and so no partition",
            "device.striping",
            "buffer.policy");
    }

    public static void CheckBackgroundGc(DriveLayout drive) => ThrowIf(
        drive.BackgroundGcBlocks > 0 && drive.BackgroundGcBlocks < drive.Geometry.StartBelowBlocks,
        "gc.background.below",
        $"that is {drive.BackgroundGcBlocks} of a lane's blocks, and mandatory GC already starts below "
        + $"{drive.Geometry.StartBelowBlocks}; raise it, or use 0 for no background GC",
        "gc.start-below");

    private static void CheckDevice(SimulationSettings settings)
    {
        DeviceSettings device = settings.Device;
        ThrowIf(
            device.PlaneAddressing == PlaneAddressing.Independent && device.PlanesPerDie > 1
            && settings.Gc.Coordination == Coordination.Sync,
            "device.plane-addressing",
            "sync gives every plane the same address; use auto",
            "gc.coordination");

        // Dies that take turns on a bus are at different points of their work, and would decide differently.
        bool staggered = settings.Gc.Coordination == Coordination.Sync && device is { DiesPerChannel: > 1, Timing.UsesBus: true };
        const string OutOfStep = "under sync, dies that share a bus would fall out of step with";
        ThrowIf(staggered && settings.Gc.BackgroundBelow.Value > 0, "gc.background.below", $"{OutOfStep} it", "gc.coordination");
        ThrowIf(
            staggered && device.ReadsFirst && settings.Ftl.Type == "dftl",
            "device.reads-first",
            $"{OutOfStep} reads that change DFTL's cache out of order",
            "device.suspension",
            "gc.coordination");
        ThrowIf(
            device.Suspension != Suspension.Off && !device.ReadsFirst,
            "device.reads-first",
            "a read that keeps its place in the queue has nothing to suspend",
            "device.suspension");
        ThrowIf(
            settings.Host is { Arbitration: Arbitration.Weighted, DriveDepth: null },
            "host.arbitration",
            "weights decide nothing while the drive takes every request at once; set host.drive-depth");
    }
}
