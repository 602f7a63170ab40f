using System.Text.Json.Nodes;
using ActorSsd.Experiments.Hocon;
using ActorSsd.Firmware.Drives;
using ActorSsd.Protocol;

namespace ActorSsd.Benchmarks.Speed;

/// <summary>The jobs of docs/speed.md that show how time and memory grow with what a run is asked to do.</summary>
internal sealed class ScalingJobs(Bench bench, string? realTrace)
{
    private static readonly string[] Modes = ["sync", "fi", "gca", "cf"];

    public void PapersRandom()
    {
        // Both do the same operations in the common job to within a few percent, so ours are counted for both.
        double? mqsimPerOperation = null;
        if (bench.MqsimRunsOf(MqsimJob.CommonWrites) is { } mqsim)
        {
            MqsimJob.CommonWrites.WriteIn(bench.Folder);
            mqsimPerOperation =
                Bench.Median(mqsim.Select(run => run.WallSeconds)) / Operations(bench.Ours(MqsimJob.CommonExperiment)());
        }

        foreach ((string ftl, string mode) in Modes.Select(mode => ("page", mode)).Concat(Modes.Select(mode => ("fast", mode))))
        {
            // A quarter of their drive, and of their 18.6 GiB.
            string experiment = $"ftl.type = {ftl}, gc.coordination = {mode}, device.capacity = 4GiB, workload.total = 4760MiB";
            Measured[] runs = bench.Alternately(bench.Ours(experiment))[0];
            double operationNs = Bench.Median(runs.Select(SecondsPerOperation)) * VirtualTime.Second;
            string what = $"{ftl}, {mode}: {Bench.Describe(runs)}, {operationNs:F0} ns an operation";
            if (mqsimPerOperation is double theirs)
            {
                bench.ReportTimes(
                    $"{what}; times faster than MQSim", runs.Select(run => theirs / SecondsPerOperation(run)), atLeast: 5);
            }
            else
            {
                Console.WriteLine($"  {what}");
            }
        }
    }

    public void Policies()
    {
        if (realTrace is null)
        {
            Console.WriteLine("  needs --trace");
            return;
        }

        // Padding multiplies the pages that are written, so they are counted in the flash.
        static double SecondsPerPage(Measured run) => run.WallSeconds / (double)run.Result["flash"]!["programs"]!;
        string Experiment(string policy) => $$"""
            buffer { policy = {{policy}}, size = 1MiB }
            host.replay = saturate
            workload { trace = {{HoconText.Quote(realTrace)}}, ignore-reads = on, repeat = 2, out-of-range = compact }
            """;
        string[] policies = [.. SchemeCatalog.Under(SchemeCatalog.Policies).Select(policy => policy.Name)];
        Measured[][] runs = bench.Alternately([.. policies.Select(policy => bench.Ours(Experiment(policy)))]);
        foreach ((string policy, Measured[] own) in policies.Zip(runs))
        {
            bench.ReportTimes(
                $"{policy}: {Bench.Describe(own)}; times FIFO's for a page",
                Bench.Ratios(own, runs[0], SecondsPerPage),
                atMost: 3);
        }
    }

    public void Width()
    {
        foreach (string mode in Modes)
        {
            // A slot for each lane, and the same blocks on each plane. SYNC does as many operations with far fewer requests.
            string Drive(int channels, int dies) => $$"""
                device { channels = {{channels}}, dies-per-channel = {{dies}}, capacity = {{channels * dies * 8}}MiB }
                device { pages-per-block = 32, over-provisioning = 20% }
                gc.coordination = {{mode}}
                buffer.size = {{channels * dies * 4}}KiB
                workload.total = {{(mode == "sync" ? 4096 / (channels * dies) : 4096)}}MiB
                """;
            Measured[][] runs = bench.Alternately(bench.Ours(Drive(64, 8)), bench.Ours(Drive(8, 1)));
            string what = $"{mode}: 64 x 8 {Bench.Describe(runs[0])}, 8 x 1 {Bench.Describe(runs[1])}; ratio for an operation";
            bench.ReportTimes(what, Bench.Ratios(runs[0], runs[1], SecondsPerOperation), atMost: 2);
        }
    }

    public void Length()
    {
        Func<Measured> Writing(string total) =>
            bench.Ours($"device.capacity = 256MiB, gc.coordination = gca, workload.total = {total}");
        Measured[][] runs = Bench.Shown(bench.Alternately(Writing("10GiB"), Writing("1GiB")), "10 GiB", "1 GiB");
        bench.ReportTimes("times the time", runs[0], runs[1], atMost: 11);
        bench.Report("times the memory", Bench.Ratios(runs[0], runs[1], run => run.Usage.PeakBytes), atMost: 1.1);
    }

    public void MapMemory()
    {
        const long MoreBytes = 31 * ByteSize.GiB;
        Func<Measured> Overwritten(long bytes) =>
            bench.Ours($"device.capacity = {bytes}, workload {{ pattern = sequential, request-size = 1MiB, total = {bytes} }}");
        Measured[][] runs =
            Bench.Shown(bench.Alternately(Overwritten(ByteSize.GiB + MoreBytes), Overwritten(ByteSize.GiB)), "32 GiB", "1 GiB");
        bench.Report(
            "bytes for each further page",
            runs[0].Zip(runs[1], (large, small) => (large.Usage.PeakBytes - small.Usage.PeakBytes) / (MoreBytes / 4096.0)),
            atMost: 10);
    }

    public void HugeLines()
    {
        const string Experiment =
            "include preset(\"datacenter-nvme\"), device.capacity = 16TiB, workload { total = 4000000KiB, read-share = 50% }";
        bench.ReportMemory(Bench.Shown(bench.Alternately(bench.Ours(Experiment)), "ActorSsd")[0], atMostMiB: 2048);
    }

    public void Summary()
    {
        MqsimJob.CommonReads.WriteIn(bench.Folder);
        Summary("the common reads", MqsimJob.CommonExperiment);
        Summary("the shared bus", bench.Imported(MqsimJob.SharedBus));
        Summary("the deep reads", ComparedJobs.DeepReadsExperiment);
    }

    public void Variants()
    {
        static string Block(int count) =>
            string.Join('\n', Enumerable.Range(1, count).Select(index => $"v{index} {{ buffer.size = {32 * index}KiB }}"));
        Variants("in the sweep", count => $"sweep.variants {{\n{Block(count)}\n}}");
        Variants("in a block outside it", count => $"designs {{\n{Block(count)}\n}}\nsweep.variants = ${{designs}}");
    }

    private static double Operations(Measured run) =>
        run.Result["flash"] is JsonNode flash
            ? (double)flash["reads"]! + (double)flash["programs"]! + (double)flash["erases"]!
            : 0;

    private static double SecondsPerOperation(Measured run) => run.WallSeconds / Operations(run);

    private void Summary(string what, string experiment)
    {
        Measured[][] runs = Bench.Shown(bench.Alternately(bench.Ours(experiment, "run"), bench.Ours(experiment)), what, "--json");
        bench.ReportTimes("times the time of --json", runs[0], runs[1], atMost: 1.25);
    }

    private void Variants(string where, Func<int, string> experiment)
    {
        Measured[][] runs = bench.Alternately(bench.Ours(experiment(1000), "check"), bench.Ours(experiment(250), "check"));
        Bench.Shown(runs, $"1,000 variants {where}", "250");
        bench.ReportTimes("times the time", runs[0], runs[1], atMost: 4);
    }
}
