using ActorSsd.Protocol.Errors;
using ActorSsd.Protocol.Settings;

namespace ActorSsd.Firmware.Buffers.Policies;

/// <summary>The range of each policy's settings, and what each policy needs of the drive.</summary>
internal static class PolicyRules
{
    private const string Policy = "buffer.policy";

    public static void CheckRanges(BufferSettings buffer)
    {
        CheckShare("buffer.cflru.window", buffer.CflruWindow);
        CheckShare("buffer.clc.hot-share", buffer.ClcHotShare);
        CheckShare("buffer.bplru.padding-threshold", buffer.BplruPaddingThreshold);
        CheckShare("buffer.ref.window", buffer.RefWindow);
        CheckShare("buffer.pud-lru.threshold", buffer.PudLruThreshold);
        CheckShare("buffer.pud-lru.padding-threshold", buffer.PudLruPaddingThreshold);
        CheckCount("buffer.ref.victim-blocks", buffer.RefVictimBlocks);
        CheckCount("buffer.cawr.list-length", buffer.CawrListLength);
        foreach (BufferPolicyEntry policy in BufferPolicyCatalog.All)
        {
            policy.Over?.Find(buffer);
        }
    }

    public static void CheckPartners(SimulationSettings settings)
    {
        BufferSettings buffer = settings.Buffer;
        BufferPolicyEntry policy = BufferPolicyCatalog.Of(buffer);
        BufferPolicyEntry order = BufferPolicyCatalog.OrderOf(buffer);
        bool dynamic = settings.Device.Striping == Striping.Dynamic;
        string[] choice = policy.Over is null ? [Policy] : [policy.Over.Key, Policy];
        Refuse(
            policy.NeedsFtl is not null && settings.Ftl.Type != policy.NeedsFtl,
            "ftl.type",
            $"{policy.Name} works together with {policy.NeedsFtl}, and cannot with {settings.Ftl.Type}",
            Policy);
        Refuse(
            policy.ChoosesLanes && !dynamic,
            "device.striping",
            $"{policy.Name} chooses each page's lane, which static striping fixes by address; use dynamic",
            Policy);
        Refuse(
            buffer.QueueAware && !order.KeepsRecency,
            "buffer.queue-aware",
            $"{order.Name} keeps no recency order for a queued request to change",
            choice);
        Refuse(
            policy.SharesRam && buffer.Partitioned,
            "buffer.partitioned",
            $"{policy.Name} changes the buffer's size as it runs, so the lanes can have no fixed shares",
            Policy);
        Refuse(
            dynamic && order.Pads(buffer),
            order.PaddingKey ?? "device.striping",
            $"{order.Name} pads a lane's blocks, and under dynamic striping a block has no lane; "
            + (order.PaddingKey is null ? "use static" : "100% turns padding off"),
            order.PaddingKey is null ? choice : ["device.striping", .. choice]);
    }

    private static void CheckShare(string key, decimal share) => Refuse(share is < 0 or > 1, key, "must be from 0% to 100%");

    private static void CheckCount(string key, int count) =>
        Refuse(count is < 1 or > 1024, key, $"must be from 1 to 1024, not {count}");

    private static void Refuse(bool senseless, string key, string cause, params string[] relatedKeys)
    {
        if (senseless)
        {
            throw new SettingException(key, cause, relatedKeys);
        }
    }
}
