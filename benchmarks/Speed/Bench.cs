using ActorSsd.Protocol;

namespace ActorSsd.Benchmarks.Speed;

/// <summary>The programs that are measured. Nothing is compared with one that is null.</summary>
internal sealed record Programs(string Ours, string? Released = null, string? Mqsim = null);

/// <summary>A folder to run in, and the way to run things side by side and report on them.</summary>
internal sealed class Bench(Programs programs, int runs, int longRuns = int.MaxValue) : IDisposable
{
    private const string ExperimentFile = "run.conf";

    // Times vary by more than this from one run to the next.
    private const double TimeTolerance = 0.1;
    private const double LongSeconds = 20;

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("actorssd-");
    private readonly Dictionary<MqsimJob, Measured[]> _mqsimRuns = [];

    public string Folder => _folder.FullName;

    public bool MissedAGoal { get; private set; }

    public static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
    }

    public static string Describe(Measured[] runs) =>
        $"{Median(runs.Select(run => run.WallSeconds)):F2} s ({Median(runs.Select(run => run.Usage.CpuSeconds)):F2} s of CPU, "
        + $"{runs.Max(run => run.Usage.PeakBytes) / ByteSize.MiB} MiB, n = {runs.Length})";

    public static Measured[][] Shown(Measured[][] runs, params string[] names)
    {
        Console.WriteLine($"  {string.Join("; ", names.Zip(runs, (name, own) => $"{name} {Describe(own)}"))}");
        return runs;
    }

    /// <summary>Round by round. One that has had fewer rounds is used again.</summary>
    public static IEnumerable<double> Ratios(Measured[] above, Measured[] below, Func<Measured, double> figure) =>
        Enumerable.Range(0, Math.Max(above.Length, below.Length))
            .Select(round => figure(above[round % above.Length]) / figure(below[round % below.Length]));

    /// <summary><c>actorssd run --json</c>.</summary>
    public Func<Measured> Ours(string experiment) => Ours(experiment, "run", "--json");

    public Func<Measured> Ours(string experiment, string command, params string[] options) =>
        () => Run(programs.Ours, experiment, command, options);

    /// <summary>The experiment that <c>actorssd import</c> makes of the job.</summary>
    public string Imported(MqsimJob job)
    {
        job.WriteIn(Folder);
        return Measured.Run(Measured.StartOf(programs.Ours, "import", MqsimJob.DeviceFile, MqsimJob.FlowFile), Folder).Output;
    }

    /// <summary>Our runs, and MQSim's if there is one. Its runs of a job serve every row that has that job.</summary>
    public Measured[][] BesideMqsim(string experiment, MqsimJob job)
    {
        job.WriteIn(Folder);
        if (programs.Mqsim is not string mqsim)
        {
            return Shown(Alternately(Ours(experiment)), "ActorSsd");
        }

        Measured Theirs() => Measured.Run(Measured.StartOf(mqsim, "-i", MqsimJob.DeviceFile, "-w", MqsimJob.FlowFile), Folder);
        try
        {
            Measured[][] both = MqsimRunsOf(job) is { } known
                ? [.. Alternately(Ours(experiment)), known]
                : Alternately(Ours(experiment), Theirs);
            _mqsimRuns[job] = both[1];
            return Shown(both, "ActorSsd", "MQSim");
        }
        catch (InvalidOperationException crash) when (crash.Message.StartsWith(mqsim, StringComparison.Ordinal))
        {
            // Where few blocks are spare, MQSim aborts on some traces.
            Console.WriteLine($"  not compared: {crash.Message.Trim()}");
            return Shown(Alternately(Ours(experiment)), "ActorSsd");
        }
    }

    public Measured[]? MqsimRunsOf(MqsimJob job) => _mqsimRuns.GetValueOrDefault(job);

    /// <summary>Our runs, and those of 0.1.0 if there is one.</summary>
    public Measured[][] BesideReleased(string experiment) => programs.Released is string released
        ? Shown(Alternately(Ours(experiment), () => Run(released, experiment, "run", "--json")), "ActorSsd", "0.1.0")
        : Shown(Alternately(Ours(experiment)), "ActorSsd");

    /// <summary>Takes them in turn, round after round, so that a machine that slows down does so for all.</summary>
    public Measured[][] Alternately(params Func<Measured>[] processes)
    {
        List<Measured>[] all = [.. processes.Select(_ => new List<Measured>())];
        for (int round = 0; round < runs; round++)
        {
            foreach ((Func<Measured> process, List<Measured> own) in processes.Zip(all))
            {
                if (round < longRuns || own[0].WallSeconds < LongSeconds)
                {
                    own.Add(process());
                }
            }
        }

        return [.. all.Select(own => own.ToArray())];
    }

    /// <summary>Prints the ratio of their wall times, which the goal is for, and that of their CPU times.</summary>
    public void ReportTimes(string what, Measured[] above, Measured[] below, double? atLeast = null, double? atMost = null)
    {
        double ofCpu = Median(Ratios(above, below, run => run.Usage.CpuSeconds));
        ReportTimes($"{what} (by CPU time {ofCpu:F2})", Ratios(above, below, run => run.WallSeconds), atLeast, atMost);
    }

    public void ReportTimes(string what, IEnumerable<double> ratios, double? atLeast = null, double? atMost = null) =>
        Report(what, ratios, atLeast, atMost, TimeTolerance);

    public void ReportMemory(Measured[] own, long atMostMiB) =>
        Report("MiB", own.Select(run => (double)run.Usage.PeakBytes / ByteSize.MiB), atMost: atMostMiB);

    /// <summary>Prints the median of a figure and its range.</summary>
    public void Report(
        string what, IEnumerable<double> figures, double? atLeast = null, double? atMost = null, double tolerance = 0)
    {
        double[] all = [.. figures];
        bool IsWithin(double share) => !(Median(all) < atLeast * (1 - share) || Median(all) > atMost * (1 + share));
        string goal = atLeast is null ? $"at most {atMost}" : $"at least {atLeast}";
        string met = IsWithin(0) ? "met" : IsWithin(tolerance) ? $"met within {100 * tolerance}%" : "MISSED";
        string verdict = (atLeast ?? atMost) is null ? "" : $"; {goal}: {met}";
        MissedAGoal |= !IsWithin(tolerance);
        Console.WriteLine($"  {what}: {Median(all):F3} ({all.Min():F3} to {all.Max():F3}){verdict}");
    }

    public void Dispose() => _folder.Delete(recursive: true);

    private Measured Run(string program, string experiment, string command, params string[] options)
    {
        File.WriteAllText(Path.Combine(Folder, ExperimentFile), experiment);
        return Measured.Run(Measured.StartOf(program, [command, ExperimentFile, .. options]), Folder);
    }
}
