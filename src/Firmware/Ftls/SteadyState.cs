using System.Collections.Immutable;
using ActorSsd.Protocol;
using ActorSsd.Protocol.Flash;
using ActorSsd.Protocol.Results;

namespace ActorSsd.Firmware.Ftls;

/// <summary>
/// Ages one lane of any FTL: it rewrites the filled pages at random, under mandatory GC, until every block could have been
/// erased several times over. The end is counted in erases, so the work is proportional to the capacity however much the
/// FTL amplifies.
/// </summary>
internal sealed class SteadyState(DriveLayout drive, int lane, IFtl ftl)
{
    private const int Turnovers = 6;
    private const int OperationsPerBatch = 8192;

    private readonly SeededRandom _random = SeededRandom.ForPart(drive.Settings.Seed, RandomPart.Ageing, lane);
    private readonly FlashPlan _plan = new(new Tally());

    // Under verification a rewrite reads the page first, which carries its contents along.
    private readonly WriteTraits _traits = drive.Settings.Verify ? WriteTraits.Partial : WriteTraits.None;
    private long _erasesLeft = (long)Turnovers * drive.Geometry.PhysicalBlocks;

    public bool IsReached => _erasesLeft <= 0;

    public ImmutableArray<FlashOperation> NextBatch()
    {
        _plan.Clear();
        while (!IsReached && _plan.Operations.Length < OperationsPerBatch)
        {
            int planned = _plan.Operations.Length;
            PageAccess write = PageAccess.Write((int)_random.NextBelow(drive.Geometry.FilledPages), _traits);
            while (ftl.StepNeededBefore(write) is not null)
            {
                ftl.PlanStepsBefore(write, _plan);
            }

            ftl.PlanWrite(write, _plan);
            foreach (FlashOperation operation in _plan.Operations[planned..])
            {
                _erasesLeft -= operation.Kind == OperationKind.Erase ? 1 : 0;
            }
        }

        return [.. _plan.Operations];
    }
}
