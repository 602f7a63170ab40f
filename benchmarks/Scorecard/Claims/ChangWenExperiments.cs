namespace ActorSsd.Benchmarks.Scorecard.Claims;

/// <summary>What runs for Chang and Wen's claims. Each workload is a sweep of its own, with its own size.</summary>
internal static class ChangWenExperiments
{
    // SYNC and DFTL take several times as long to simulate, so a long workload runs them only where a claim needs them.
    private const string OnlyFast = "sweep.ftl.type=[fast]", FiAndCf = "sweep.gc.coordination=[fi, cf]";

    public static Workload[] Generators { get; } = [Workload.Random, Workload.Desktop, Workload.Multimedia];

    public static Experiment RandomBufferSizes { get; } = Run("buffer-size", Workload.Random).With(OnlyFast, FiAndCf);

    public static Experiment DesktopBufferSize { get; } =
        Run("buffer-size", Workload.WholeDesktop).With(OnlyFast, FiAndCf, "sweep.buffer.size=[8MiB]");

    public static Experiment SyncWithoutLog { get; } =
        ChannelTime(Workload.RandomWithoutLog).With(OnlyFast, "variants=[one-channel, sync]");

    public static Experiment ChannelTime(Workload workload) => Run("channel-time", workload);

    public static Experiment Partitioning(Workload workload) => Run("partitioning", workload).With(OnlyFast);

    public static Experiment BplruOn(Workload workload) => Run("bplru", workload).With(FiAndCf);

    public static Experiment Run(string name, Workload workload) => new($"chang-wen/{name}", workload.Name)
    {
        Settings = workload.Settings,
        NeedsTraces = workload.IsTrace,
        ScoredAt = workload.Size,
    };

    /// <summary>The explanation, if the experiment runs on one of these workloads.</summary>
    public static string? On(this Experiment run, string explanation, params Workload[] workloads) =>
        workloads.Any(workload => workload.Name == run.Workload) ? explanation : null;

    private static Experiment With(this Experiment run, params string[] more) =>
        run with { Settings = string.Join("; ", [run.Settings, .. more]) };

    internal sealed record Workload(string Name, string Settings, bool IsTrace = false, Size Size = Size.Full)
    {
        public static Workload Random { get; } = new("Random", "workload-variants=random");

        public static Workload RandomWithoutLog { get; } =
            new("Random, no sequential log", $"{Random.Settings}; ftl.fast.sequential-log=off");

        /// <summary>At full size it writes four times as much as Random, and a point takes minutes.</summary>
        public static Workload Desktop { get; } =
            new("Desktop stand-in", "workload-variants=desktop-stand-in", Size: Size.Reduced);

        public static Workload WholeDesktop { get; } = new("Desktop stand-in at full size", Desktop.Settings);

        public static Workload Multimedia { get; } = new("Multimedia stand-in", "workload-variants=multimedia-stand-in");

        /// <summary>Twenty minutes on a volume of 3.1 GiB. Ns has the share that it has under Desktop.</summary>
        public static Workload WindowsTrace { get; } =
            new("Windows desktop trace", "trace=${ACTORSSD_TRACES}/diskmon/sys1.txt.gz; gc.spare-threshold=16", IsTrace: true);
    }
}
