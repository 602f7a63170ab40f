namespace ActorSsd.Benchmarks.Scorecard.Claims;

/// <summary>Hu's dissertation, University of Nebraska-Lincoln, 2012.</summary>
internal static class HuClaims
{
    public static Paper Paper { get; } = new("hu", Comparisons.TestedOnGenerators(
        [.. PudLruClaims.All(), .. GcArmClaims.All(), .. DriveStudyClaims.All(), .. HostSchedulerClaims.All()]))
    {
        Tables = HuTables.All(),
    };
}
