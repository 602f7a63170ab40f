using ActorSsd.Firmware.Buffers;
using ActorSsd.Protocol;
using ActorSsd.Protocol.Requests;
using ActorSsd.Protocol.Settings;

namespace ActorSsd.Firmware.Plugins;

/// <summary>
/// A user's buffer policy, held to its contract: a victim of the wrong lane would give a plausible wrong result.
/// </summary>
internal sealed class PluggedPolicy : IBufferPolicy
{
    private readonly Plugin _plugin;
    private readonly BufferPolicyAttribute _mark;
    private readonly BufferGeometry _geometry;
    private readonly long _hostPages;
    private readonly IBufferPolicy _policy;

    private PluggedPolicy(Plugin plugin, DriveLayout drive)
    {
        (_plugin, _mark, _geometry) = (plugin, (BufferPolicyAttribute)plugin.Mark, BufferGeometry.Of(drive));
        _hostPages = (long)drive.Geometry.LogicalPages * drive.Lanes;
        _policy = plugin.Create<IBufferPolicy>(_geometry, SeededRandom.ForPart(drive.Settings.Seed, RandomPart.PluggedPolicy));
    }

    public static BufferPolicyEntry EntryOf(Plugin plugin)
    {
        var mark = (BufferPolicyAttribute)plugin.Mark;
        return new(mark.Name, mark.Description, drive => new PluggedPolicy(plugin, drive))
        {
            ChoosesLanes = mark.ChoosesLanes,
            Pads = _ => mark.Pads,
            KeepsRecency = plugin.Type.GetInterfaceMap(typeof(IBufferPolicy)).TargetMethods.Any(method =>
                !method.DeclaringType!.IsInterface && method.Name.EndsWith(nameof(OnQueued), StringComparison.Ordinal)),
        };
    }

    public void OnRequest(in HostRequest request) => _policy.OnRequest(request);

    public void OnMiss(long page) => _policy.OnMiss(page);

    public void OnInsert(long page, bool dirty) => _policy.OnInsert(page, dirty);

    public void OnHit(long page, bool write) => _policy.OnHit(page, write);

    public void OnQueued(long page) => _policy.OnQueued(page);

    public void OnDiscard(long page) => _policy.OnDiscard(page);

    public void Evict(int? lane, List<Victim> victims)
    {
        _policy.Evict(lane, victims);
        foreach (Victim victim in victims)
        {
            if (FaultOf(victim, lane) is string fault)
            {
                throw _plugin.Breach($"evicted page {victim.Page} {fault}");
            }
        }
    }

    private string? FaultOf(Victim victim, int? lane) =>
        victim.Page < 0 || victim.Page >= _hostPages ? "of a drive that has no such page"
        : lane is not null && _geometry.LaneOf(victim.Page) != lane ? $"when it was asked for a page of lane {lane}"
        : victim.Pad && !_mark.Pads ? "as padding, which needs Pads = true in its attribute"
        : victim.Lane is not null && !_mark.ChoosesLanes ? "to a lane, which needs ChoosesLanes = true in its attribute"
        : victim.Lane < 0 || victim.Lane >= _geometry.DriveLanes ? $"to lane {victim.Lane}, which the drive does not have"
        : null;
}
