using System.Numerics;
using ActorSsd.Experiments.Basics;
using ActorSsd.Firmware;
using ActorSsd.Firmware.Drives;
using ActorSsd.Firmware.Lines;
using ActorSsd.Protocol;
using ActorSsd.Protocol.Errors;
using ActorSsd.Protocol.Settings;
using ActorSsd.Workloads.Settings;

namespace ActorSsd.Experiments.Preparation;

/// <summary>The memory that a run's page maps are sure to need. It errs on the low side, since it refuses runs.</summary>
internal static class MemoryFloor
{
    public static void RefuseAbove(long availableBytes, PreparedRun run)
    {
        double neededBytes = Of(run);
        if (neededBytes > availableBytes)
        {
            throw run.Settings.Origins.Locate(new SettingException(
                "device.capacity",
                $"the run would run out of memory: its page maps need at least {Figures.Bytes(neededBytes)}, "
                + $"and this machine allows {Figures.Bytes(availableBytes)}; "
                + Remedy(run.Drive, neededBytes / availableBytes),
                "workload.total",
                "device.precondition"));
        }
    }

    private static double Of(PreparedRun run)
    {
        Drive drive = run.Drive;
        if (!drive.Schemes.MapsPages)
        {
            return 0;
        }

        // Each page that is programmed takes an entry of the reverse map, and each that is spread over the drive one of the map.
        // The mapper computes its steady state, and stores only what has changed since.
        bool aged = drive.Settings.Device.Precondition == Precondition.Steady && drive.Schemes.Lines is null;
        double written = aged ? double.MaxValue : run.Workloads.Sum(WrittenBytes) / drive.Layout.SlotBytes;
        double spread = aged
            ? (double)drive.Layout.Lanes * drive.Layout.Geometry.FilledPages
            : run.Workloads.Where(CoversItsRange).Sum(each => Math.Min(WrittenBytes(each), each.SizeBytes))
                / drive.Layout.SlotBytes;
        double programmed = Math.Min(written, PlacesOf(drive.Layout));
        return (programmed + spread) * drive.Layout.DiesPerLane * BytesPerEntry(drive);
    }

    private static double PlacesOf(DriveLayout layout) =>
        (double)layout.Planes * layout.Geometry.PhysicalPages * layout.PageBytes / layout.MapUnitBytes;

    private static int BytesPerEntry(Drive drive) =>
        drive.Schemes.Lines is { } lines ? UnitTable.BytesPerEntry(UnitMap.MostEntry(lines, drive.Layout.Geometry)) : sizeof(int);

    // The maps shrink in proportion to the unit, or faster.
    private static string Remedy(Drive drive, double excess)
    {
        string least =
            ByteSize.Format(drive.Layout.MapUnitBytes * (long)BitOperations.RoundUpToPowerOf2((ulong)Math.Ceiling(excess)));
        return drive.Layout.PacksUnits
            ? $"the least {LineShape.UnitKey} that fits is {least}; or use a smaller drive, or write less of it"
            : "use a smaller drive or larger pages, or write less of it";
    }

    private static bool IsOneGenerator(WorkloadSettings settings) =>
        settings is { Trace: null, FioJob: null, Phases.IsEmpty: true };

    private static bool CoversItsRange(PlacedWorkload workload) => IsOneGenerator(workload.Entry.Settings)
        && workload.Entry.Settings.Generator is { Pattern: AccessPattern.Random or AccessPattern.Sequential } generator
        && generator.Locality.IsEmpty && generator.Range == AddressRange.Share(1);

    // Where the share of writes is not known before the run, none is assumed.
    private static double WrittenBytes(PlacedWorkload workload) => workload.Entry.Settings switch
    {
        { Trace: not null, Shaping.IgnoreReads: true, EndsByTime: false } => workload.Built.Report.Trace?.Replay.IssuedBytes ?? 0,
        { Generator: var mix } settings when IsOneGenerator(settings) =>
            (settings.WarmUpBytes + (settings.EndsByTime ? 0 : workload.Built.TotalBytes ?? 0))
            * (double)(1 - mix.ReadShare - mix.TrimShare),
        _ => 0,
    };
}
