namespace ActorSsd.Benchmarks.Scorecard.Claims;

/// <summary>What plays the part of each trace of Hu's Table 2.2, and the names in the sweeps that use them.</summary>
internal static class HuExperiments
{
    public const string Variants = "variants", StandIns = "workload-variants", Ram = "ram-variants";
    public const string PudLru = "pud-lru", Bplru = "bplru", Dftl = "dftl", Page = "page";
    public const string GcArm = "gc-arm", LongGcArm = "gc-arm-long", Adaptive = "adaptive-partition";

    public static Experiment StandIn(string name, params string[] traces) =>
        new($"hu/{name}", traces is [string only] ? $"{only} stand-in" : $"{string.Join(", ", traces)} stand-ins")
        {
            Settings = $"{StandIns}=[{string.Join(", ", traces.Select(trace => $"{trace.ToLowerInvariant()}-stand-in"))}]",
        };

    public static Experiment Financial1(string name) => new($"hu/{name}", "Financial1, volume 9")
    {
        Settings = "trace=${ACTORSSD_TRACES}/disksim/Financial1-asu9.trace.gz",
        NeedsTraces = true,
    };

    /// <summary>A trace has no warm-up, so without this a large buffer would keep writes out of the count.</summary>
    public static Experiment Drained(this Experiment experiment) => experiment.With("drain=on");

    public static Experiment Only(this Experiment experiment, params string[] variants) =>
        experiment.With($"{Variants}=[{string.Join(", ", variants.Select(variant => $"\"{variant}\""))}]");

    /// <summary>Judges the ratios of programs, which stand for the paper's erases, and those of response times.</summary>
    public static Finding BothMeasures(
        IEnumerable<Results> cases, string[] schemes, string[] baselines, Func<IEnumerable<double>, Finding> judge)
    {
        Finding Of(Func<Results, double> figure) =>
            judge(schemes.SelectMany(scheme => baselines.SelectMany(baseline => cases.Ratios(scheme, baseline, figure))));

        return Findings.Join(Of(Comparisons.Programs).Named("programs"), Of(Comparisons.Response).Named("response"));
    }

    public static Finding Beat(IEnumerable<Results> cases, string[] schemes, params string[] baselines) =>
        BothMeasures(cases, schemes, baselines, Comparisons.Less);

    public static Finding Alike(IEnumerable<Results> cases, string scheme, string baseline) =>
        BothMeasures(cases, [scheme], [baseline], Findings.NearOne);
}
