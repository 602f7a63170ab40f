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
    public static Experiment Drained(this Experiment experiment) => experiment.And("drain=on");

    /// <summary>For a verdict so close that one seed might decide it.</summary>
    public static Experiment Repeated(this Experiment experiment) => experiment.Changed("3 seeds", "seeds=[1, 2, 3]");

    public static Experiment Only(this Experiment experiment, params string[] variants) =>
        experiment.And($"{Variants}=[{string.Join(", ", variants.Select(variant => $"\"{variant}\""))}]");

    public static Experiment And(this Experiment experiment, string settings) =>
        experiment with { Settings = $"{experiment.Settings}; {settings}" };

    /// <summary>A changed copy, which tests an explanation.</summary>
    public static Experiment Changed(this Experiment experiment, string how, string settings) =>
        experiment.And(settings) with { Workload = $"{experiment.Workload}, {how}" };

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
