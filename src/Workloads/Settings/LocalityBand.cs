using System.Collections.Immutable;
using ActorSsd.Protocol;
using ActorSsd.Workloads.Basics;

namespace ActorSsd.Workloads.Settings;

/// <summary>An object of <c>workload.locality</c>: the shares of all writes that return to some of the recent regions.</summary>
/// <param name="Recent">It covers the regions up to this rank, after those of the band before it.</param>
/// <param name="Next">These start where the region's last write ended.</param>
/// <param name="Again">These start where one of its last writes started.</param>
/// <param name="Near">These start anywhere in it.</param>
internal readonly record struct LocalityBand(int Recent, decimal Next, decimal Again, decimal Near)
{
    public const long UsualRegionBytes = 512 * ByteSize.KiB;

    private const int MostRecent = 65_536;

    public decimal Share => Next + Again + Near;

    public static string? FaultOf(ImmutableArray<LocalityBand> bands) =>
        bands.Where((band, at) => band.Recent <= (at == 0 ? 0 : bands[at - 1].Recent) || band.Recent > MostRecent).Any()
            ? $"needs values of recent that rise, from 1 up to {MostRecent}"
        : bands.Any(band => Math.Min(band.Next, Math.Min(band.Again, band.Near)) < 0) ? "needs shares from 0% to 100%"
        : bands.Sum(band => band.Share) is > 1 and var sum ? $"has shares that sum to {Wording.Number(sum * 100)}%, over 100%"
        : null;
}
