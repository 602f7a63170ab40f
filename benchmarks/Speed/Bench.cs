using ActorSsd.Protocol;

namespace ActorSsd.Benchmarks.Speed;

/// <summary>A folder to run in, and the way to run things side by side and report on them.</summary>
internal sealed class Bench(string program, string? mqsim, int runs) : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("actorssd-");

    public string Folder => _folder.FullName;

    public bool HasMqsim => mqsim is not null;

    public bool MissedAGoal { get; private set; }

    public static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
    }

    public static string Describe(IReadOnlyList<Measured> runs) =>
        $"{Median(runs.Select(run => run.WallSeconds)):F2} s, {runs.Max(run => run.Usage.PeakBytes) / ByteSize.MiB} MiB";

    public Measured ActorSsd(string experiment)
    {
        File.WriteAllText(Path.Combine(Folder, "run.conf"), experiment);
        return Measured.Run(Measured.StartOf(program, "run", "run.conf", "--json"), Folder);
    }

    public Measured Mqsim(string trace, int blocksPerPlane = CommonJob.BlocksPerPlane) =>
        Measured.Run(Measured.StartOf(mqsim!, CommonJob.SetUpMqsim(Folder, trace, blocksPerPlane)), Folder);

    /// <summary>Takes them in turn, round after round, so that a machine that slows down does so for all.</summary>
    public Measured[][] Alternately(params Func<Measured>[] processes)
    {
        Measured[][] rounds = [.. Enumerable.Range(0, runs).Select(_ => processes.Select(process => process()).ToArray())];
        return [.. processes.Select((_, index) => rounds.Select(round => round[index]).ToArray())];
    }

    /// <summary>Prints the median of a figure and its range.</summary>
    public void Report(string what, IEnumerable<double> figures, double? atLeast = null, double? atMost = null)
    {
        double[] all = [.. figures];
        bool met = !(Median(all) < atLeast || Median(all) > atMost);
        string goal = atLeast is null ? $"at most {atMost}" : $"at least {atLeast}";
        string verdict = (atLeast ?? atMost) is null ? "" : $"; {goal}: {(met ? "met" : "MISSED")}";
        MissedAGoal |= !met;
        Console.WriteLine($"  {what}: {Median(all):F3} ({all.Min():F3} to {all.Max():F3}){verdict}");
    }

    public void Dispose() => _folder.Delete(recursive: true);
}
