using System.Collections.Immutable;
using ActorSsd.Protocol;
using ActorSsd.Protocol.Requests;
using ActorSsd.Protocol.Settings;
using ActorSsd.Workloads.Basics;

namespace ActorSsd.Workloads.Settings;

internal enum AccessPattern
{
    Random,
    Sequential,
    Shuffled,
    Zipf,
    HotCold,
    DesktopStandIn,
    MultimediaStandIn,
    Zones,
}

/// <summary>Which zone is written next.</summary>
internal enum ZoneOrder
{
    Sequential,
    Random,
}

internal enum ReadPattern
{
    Same,
    Random,
    Sequential,
}

internal enum ArrivalProcess
{
    Fixed,
    Poisson,
}

/// <summary>One size of a mix, and its share of the requests (0.6 is 60%).</summary>
internal readonly record struct SizeShare(long SizeBytes, decimal Share);

/// <summary>A part of the drive: bytes, or a share of its capacity (0.5 is 50%).</summary>
internal readonly record struct AddressRange(decimal Value, bool IsShare)
{
    public static AddressRange Bytes(long bytes) => new(bytes, IsShare: false);

    public static AddressRange Share(decimal share) => new(share, IsShare: true);

    public long Of(long wholeBytes) => (long)(IsShare ? Value * wholeBytes : Value);
}

/// <summary>The generator keys of the <c>workload</c> block. Shares run from 0 to 1.</summary>
internal sealed record GeneratorSettings : ISettingGroup
{
    public static ImmutableArray<RecordSetting> Declared { get; } = RecordSetting.AllOf(new GeneratorSettings());

    [Setting("pattern")]
    public AccessPattern Pattern { get; init; } = AccessPattern.Random;

    /// <summary>Unless it is the same, the reads have addresses of their own.</summary>
    [Setting("read-pattern")]
    public ReadPattern ReadPattern { get; init; }

    /// <summary>The pieces that <see cref="AccessPattern.Shuffled"/> goes through in order.</summary>
    [Setting("shuffle-size", Unit.Bytes, Least = 1, Most = WorkloadSettings.MostBytes)]
    public long ShuffleBytes { get; init; } = 512 * ByteSize.KiB;

    /// <summary>One size is a mix of one.</summary>
    [Setting("request-size", Fault = nameof(FaultOfSizes))]
    public ImmutableArray<SizeShare> RequestSize { get; init; } = OneSize(4 * ByteSize.KiB);

    [Setting("read-share", Unit.Share)]
    public decimal ReadShare { get; init; }

    /// <summary>What neither reads nor trims writes.</summary>
    [Setting("trim-share", Unit.Share)]
    public decimal TrimShare { get; init; }

    /// <summary>A flush follows so many writes; 0 is never.</summary>
    [Setting("flush-every")]
    public int FlushEvery { get; init; }

    /// <summary>The part of the drive in use, from the workload's offset on.</summary>
    [Setting("range", Fault = nameof(FaultOfRange))]
    public AddressRange Range { get; init; } = AddressRange.Share(1);

    /// <summary>The k-th hottest address has weight 1 / k^exponent.</summary>
    [Setting("zipf-exponent", Fault = nameof(FaultOfExponent))]
    public decimal ZipfExponent { get; init; } = 0.99m;

    /// <summary>The first part of the range, which is hot.</summary>
    [Setting("hot-range", Unit.Share, Fault = nameof(FaultOfHotRange))]
    public decimal HotRange { get; init; } = 0.2m;

    /// <summary>The share of requests that go to the hot part.</summary>
    [Setting("hot-share", Unit.Share)]
    public decimal HotShare { get; init; } = 0.8m;

    /// <summary>The writes that it leaves go by the pattern.</summary>
    [Setting("locality", Fault = nameof(FaultOfLocality))]
    public ImmutableArray<LocalityBand> Locality { get; init; } = [];

    [Setting("region-size", Unit.Bytes, Least = 1, Most = WorkloadSettings.MostBytes)]
    public long RegionBytes { get; init; } = LocalityBand.UsualRegionBytes;

    /// <summary>Those that are written at once.</summary>
    [Setting("open-zones", Least = 1, Most = 4096)]
    public int OpenZones { get; init; } = 1;

    [Setting("zone-order")]
    public ZoneOrder ZoneOrder { get; init; }

    /// <summary>A zone is finished once this share of it is written.</summary>
    [Setting("zone-fill", Unit.Share)]
    public decimal ZoneFill { get; init; } = 1;

    /// <summary>Null is what the drive's own zones hold.</summary>
    [Setting("zone-size", Unit.Bytes, Least = 1, Most = WorkloadSettings.MostBytes, Null = "auto")]
    public long? ZoneSizeBytes { get; init; }

    [Setting("append")]
    public bool Append { get; init; }

    /// <summary>Null keeps the queue full.</summary>
    [Setting("rate", Least = 0.001, Most = 1e9, Null = "unlimited")]
    public decimal? RatePerSecond { get; init; }

    [Setting("arrivals")]
    public ArrivalProcess Arrivals { get; init; } = ArrivalProcess.Fixed;

    public long LargestRequestBytes => RequestSize.Where(size => size.Share > 0).Max(size => size.SizeBytes);

    public bool IsStandIn => Pattern is AccessPattern.DesktopStandIn or AccessPattern.MultimediaStandIn;

    /// <summary>A stand-in keeps its shape only in a range of some size.</summary>
    public long LeastRangeBytes => IsStandIn ? 4 * ByteSize.MiB : LargestRequestBytes;

    public static ImmutableArray<SizeShare> OneSize(long sizeBytes) => [new SizeShare(sizeBytes, 1)];

    private static string? FaultOfSizes(ImmutableArray<SizeShare> sizes) =>
        sizes.IsEmpty ? "needs at least one size"
        : sizes.Any(size => size.SizeBytes is < 1 or > ByteSize.GiB) ? "must be from 1 byte to 1GiB"
        : sizes.Any(size => size.Share is < 0 or > 1) ? "needs shares from 0% to 100%"
        : sizes.Sum(size => size.Share) is not 1 and var sum ? $"has shares that sum to {Wording.Number(sum * 100)}%, not 100%"
        : null;

    private static string? FaultOfLocality(ImmutableArray<LocalityBand> bands) => LocalityBand.FaultOf(bands);

    private static string? FaultOfRange(AddressRange range) =>
        range.Value > 0 && range.Value <= (range.IsShare ? 1 : WorkloadSettings.MostBytes)
            ? null
            : "must be above 0, and at most the whole drive";

    private static string? FaultOfExponent(decimal exponent) => exponent is > 0 and <= 10 ? null : "must be above 0, up to 10";

    private static string? FaultOfHotRange(decimal share) => share is > 0 and < 1 ? null : "must be above 0% and below 100%";
}

/// <summary>
/// An object of <c>workload.phases</c>. <see cref="Generator"/> is the workload block's, with the phase's own keys laid over it.
/// A fault in a phase is reported under a key such as <c>workload.phases[0].pattern</c>, related to <c>workload.phases</c>.
/// </summary>
internal sealed record PhaseSettings(GeneratorSettings Generator)
{
    /// <summary>Its own keys, which it does not inherit.</summary>
    public static ImmutableArray<RecordSetting> Declared { get; } =
    [
        .. RecordSetting.AllOf(new PhaseSettings(new GeneratorSettings()))
            .Where(setting => setting.Declared.Owner == typeof(PhaseSettings)),
    ];

    /// <summary>The bytes that it issues at most. Null is its range once, or no limit if it has a duration.</summary>
    [Setting("total", Unit.Bytes, Null = "auto")]
    public long? TotalBytes { get; init; }

    /// <summary>After this it issues nothing.</summary>
    [Setting("duration", Unit.Nanoseconds, Null = "unlimited", Fault = nameof(FaultOfDuration))]
    public long? DurationNs { get; init; }

    /// <summary>Null is the workload's.</summary>
    [Setting("placement", Most = RequestTag.MostPlacement, Null = "auto")]
    public int? Placement { get; init; }

    private static string? FaultOfDuration(long timeNs) =>
        timeNs is > 0 and <= VirtualTime.LimitNs ? null : "must be above 0, up to 100 years";
}
