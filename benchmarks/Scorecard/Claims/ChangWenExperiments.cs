namespace ActorSsd.Benchmarks.Scorecard.Claims;

/// <summary>What runs for Chang and Wen's claims. Each workload is a sweep of its own.</summary>
internal static class ChangWenExperiments
{
    // A point takes up to minutes, so each sweep is narrowed to what its claims compare.
    private const string OnlyFast = "sweep.ftl.type=[fast]", FiAndCf = "sweep.gc.coordination=[fi, cf]";
    private const string NoPadding = "variants=[fifo, bplru-no-pad]";

    public static Workload[] Generators { get; } = [Workload.Random, Workload.Desktop, Workload.Multimedia];

    public static Experiment Contention { get; } = Run("contention", Workload.Random).With("sweep.seed=[1, 2, 3, 4, 5]");

    public static Experiment ChannelTime(Workload workload) => Run("channel-time", workload);

    public static Experiment Partitioning(Workload workload) => Run("partitioning", workload).With(OnlyFast);

    public static Experiment LeadOfCf(Workload workload) => Run("buffer-size", workload).With(OnlyFast, FiAndCf);

    /// <summary>The lead with the largest buffer is at a verdict's threshold.</summary>
    public static Experiment RepeatedLeadOfCf { get; } = LeadOfCf(Workload.Random).With("sweep.buffer.size=[8MiB]").Repeated();

    public static Experiment LargeBuffer(Workload workload) => Run("large-buffer", workload);

    /// <summary>Eight pages reach no threshold of padding.</summary>
    public static Experiment SmallBplru(Workload workload) =>
        Run("bplru", workload).With(FiAndCf, NoPadding, "sweep.buffer.size=[32KiB]");

    /// <summary>Nor do Random's pages, of which the buffer holds 2,048 from 32,768 blocks.</summary>
    public static Experiment BplruOn(Workload workload) => workload == Workload.Random
        ? Run("bplru-large", workload).With(FiAndCf, NoPadding)
        : Run("bplru-large", workload).With(FiAndCf);

    public static Experiment TwoPlanes(Workload workload) => Run("planes-ends", workload);

    public static Experiment Run(string name, Workload workload) => new($"chang-wen/{name}", workload.Name)
    {
        Settings = workload.Settings,
        NeedsTraces = workload.IsTrace,
    };

    /// <summary>The explanation, if the experiment runs on one of these workloads.</summary>
    public static string? On(this Experiment run, string explanation, params Workload[] workloads) =>
        workloads.Any(workload => workload.Name == run.Workload) ? explanation : null;

    internal sealed record Workload(string Name, string Settings, bool IsTrace = false)
    {
        public static Workload Random { get; } = new("Random", "workload-variants=random");

        public static Workload Desktop { get; } = new("Desktop stand-in", "workload-variants=desktop-stand-in");

        public static Workload Multimedia { get; } = new("Multimedia stand-in", "workload-variants=multimedia-stand-in");

        /// <summary>Twenty minutes on a volume of 3.1 GiB. Ns has the share that it has under Desktop.</summary>
        public static Workload WindowsTrace { get; } =
            new("Windows desktop trace", "trace=${ACTORSSD_TRACES}/diskmon/sys1.txt.gz; gc.spare-threshold=16", IsTrace: true);
    }
}
