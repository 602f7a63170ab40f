using ActorSsd.Host.Insight.Latency;
using ActorSsd.Protocol;
using static ActorSsd.Experiments.Basics.Figures;

namespace ActorSsd.Host.Insight;

/// <summary>
/// Latency under more load than the drive can take measures the queue and not the drive, so the summary says so.
/// </summary>
internal static class Overload
{
    private const double Late = 1.05;

    /// <summary>Null if the drive kept up.</summary>
    public static string? Of(OfferedLoad load)
    {
        if (!load.IsTimed || load.Requests == 0)
        {
            return null;
        }

        string offered = load.Name is null ? "The offered load" : $"The load that {load.Name} offered";
        string Rate(long timeNs) => $"{Number((double)load.Requests * VirtualTime.Second / timeNs)} IOPS";

        // The last request of a short run ends late too, but not by the time that many others take.
        const int ManyRequests = 1000;
        bool queued = load.HostQueueNs > load.LatencyNs / 2;
        if (load.LastAnswerNs > Late * load.LastArrivalNs && (queued || load.Requests >= ManyRequests))
        {
            return $"{offered} was more than the drive could take: requests arrived "
                + $"{(load.LastArrivalNs == 0 ? "all at once" : $"at {Rate(load.LastArrivalNs)}")} and were served at "
                + $"{Rate(load.LastAnswerNs)}, so latency grows with the length of the run. "
                + "Lower workload.rate or workload.speed-up.";
        }

        return queued
            ? $"{offered} was at times more than the drive could take: "
                + $"{Percent(load.HostQueueNs / load.LatencyNs)} of all latency "
                + "was spent in the host's queue."
            : null;
    }
}
