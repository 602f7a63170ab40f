using ActorSsd.Protocol;
using ActorSsd.Protocol.Errors;
using ActorSsd.Workloads.Traces;

namespace ActorSsd.Workloads.Settings;

/// <summary>Which keys belong to a trace, and which values the shaping keys take.</summary>
internal static class TraceRules
{
    private static readonly ShapingSettings Defaults = new();

    public static IEnumerable<string> ChangedKeys(TraceOptions reading)
    {
        TraceOptions defaults = new();
        (TraceSetting Setting, bool Changed)[] keys =
        [
            (TraceSetting.Format, reading.Format != defaults.Format),
            (TraceSetting.TimeUnit, reading.TimeUnit != defaults.TimeUnit),
            (TraceSetting.BadLines, reading.BadLines != defaults.BadLines),
            (TraceSetting.SectorSize, reading.SectorBytes != defaults.SectorBytes),
            (TraceSetting.BlktraceAction, reading.BlktraceAction != defaults.BlktraceAction),
        ];
        return keys.Where(key => key.Changed).Select(key => key.Setting)
            .Concat(reading.Csv.ChangedSettings())
            .Select(setting => setting.Key);
    }

    public static IEnumerable<string> ChangedKeys(ShapingSettings shaping)
    {
        (string Name, bool Changed)[] keys =
        [
            ("volumes", !shaping.Volumes.IsEmpty),
            ("volume-layout", shaping.VolumeLayout != Defaults.VolumeLayout),
            ("window-start", shaping.WindowStartNs != Defaults.WindowStartNs),
            ("window-end", shaping.WindowEndNs != Defaults.WindowEndNs),
            ("speed-up", shaping.SpeedUp != Defaults.SpeedUp),
            ("repeat", shaping.Repeat != Defaults.Repeat),
            ("ignore-reads", shaping.IgnoreReads != Defaults.IgnoreReads),
            ("ignore-flushes", shaping.IgnoreFlushes != Defaults.IgnoreFlushes),
            ("out-of-range", shaping.OutOfRange != Defaults.OutOfRange),
            ("compact-region", shaping.CompactRegionBytes != Defaults.CompactRegionBytes),
        ];
        return keys.Where(key => key.Changed).Select(key => $"workload.{key.Name}");
    }

    public static void Validate(ShapingSettings shaping)
    {
        Require(shaping.WindowStartNs >= 0, "window-start", "must not be negative");
        Require(!(shaping.WindowEndNs <= shaping.WindowStartNs), "window-end", "must be later than window-start");
        Require(shaping.SpeedUp is >= 0.000001m and <= 1_000_000_000, "speed-up", "must be from 0.000001 to 1000000000");
        Require(shaping.Repeat >= 1, "repeat", "must be 1 or more");
        Require(
            long.IsPow2(shaping.CompactRegionBytes) && shaping.CompactRegionBytes is >= 4 * ByteSize.KiB and <= ByteSize.GiB,
            "compact-region",
            "must be a power of two from 4KiB to 1GiB");
        Require(
            shaping.CompactRegionBytes == Defaults.CompactRegionBytes || shaping.OutOfRange == OutOfRangeRule.Compact,
            "compact-region",
            "needs out-of-range = compact");
    }

    private static void Require(bool holds, string name, string cause) =>
        SettingException.ThrowUnless(holds, $"workload.{name}", cause);
}
