using ActorSsd.Firmware.Ftls;
using ActorSsd.Protocol;
using ActorSsd.Protocol.Errors;
using ActorSsd.Protocol.Flash;
using ActorSsd.Protocol.Settings;

namespace ActorSsd.Firmware.Plugins;

/// <summary>A user's FTL. Planes and verification check its operations; this checks that its GC comes to an end.</summary>
internal sealed class PluggedFtl(Plugin plugin, DriveLayout drive) : IMappingFtl
{
    // Far more than copying every page once, which frees all that can be freed.
    private readonly long _mostSteps = 16L * drive.Geometry.PhysicalPages;
    private readonly IFtl _ftl =
        plugin.Create<IFtl>(drive.Geometry, SeededRandom.ForPart(drive.Settings.Seed, RandomPart.PluggedFtl));
    private long _stepsSinceAccess;

    public int FreeBlocks => _ftl.FreeBlocks;

    public GcStepKind? NextEarlyStep => _ftl.NextEarlyStep;

    public static FtlEntry EntryOf(Plugin plugin)
    {
        var mark = (FtlAttribute)plugin.Mark;
        return new(mark.Name, mark.Description, drive => new PluggedFtl(plugin, drive))
        {
            MapsPages = mark.MapsPages,
            ExtraSpareBlocks = (_, _) => Math.Max(0, mark.ExtraSpareBlocks),
            Check = drive => RefuseWearLevelling(drive.Settings.Gc, mark.Name),
        };
    }

    public bool PlanRead(int page, FlashPlan plan)
    {
        int before = plan.Operations.Length;
        bool found = _ftl.PlanRead(page, plan);
        _stepsSinceAccess = 0;
        return !found || plan.Operations.Length > before
            ? found
            : throw plugin.Breach($"found page {page} without reading the flash");
    }

    public bool ReadsDirectly(int page) => _ftl.ReadsDirectly(page);

    public GcStepKind? StepNeededBefore(PageAccess access) => _ftl.StepNeededBefore(access);

    public void PlanStepBefore(PageAccess access, FlashPlan plan)
    {
        int before = plan.Operations.Length;
        _ftl.PlanStepBefore(access, plan);
        CountStep(plan, before);
    }

    public void PlanWrite(PageAccess write, FlashPlan plan)
    {
        _ftl.PlanWrite(write, plan);
        _stepsSinceAccess = 0;
    }

    public void PlanTrim(int page, FlashPlan plan)
    {
        _ftl.PlanTrim(page, plan);
        _stepsSinceAccess = 0;
    }

    public bool TryPlanEarlyStep(GcStepKind kind, FlashPlan plan)
    {
        int before = plan.Operations.Length;
        bool planned = _ftl.TryPlanEarlyStep(kind, plan);
        if (planned)
        {
            CountStep(plan, before);
        }

        return planned;
    }

    public bool IsValid(int location) => throw new NotSupportedException("Wear levelling is refused over a plug-in.");

    private static void RefuseWearLevelling(GcSettings gc, string name)
    {
        if (gc.DynamicWearLevelling || gc.StaticWearThreshold is not null)
        {
            throw new SettingException(
                gc.DynamicWearLevelling ? "gc.wear-levelling.dynamic" : "gc.wear-levelling.static-threshold",
                $"{name} is a plug-in, and so does its own wear levelling",
                "ftl.type");
        }
    }

    private void CountStep(FlashPlan plan, int operationsBefore)
    {
        if (plan.Operations.Length == operationsBefore)
        {
            throw plugin.Breach("planned a step of GC with no flash operation in it");
        }

        if (++_stepsSinceAccess > _mostSteps)
        {
            throw plugin.Breach($"took {_mostSteps} steps of GC in a row, and still goes on");
        }
    }
}
