namespace ActorSsd.Host.Tests.Sweeps;

public class SweepBlockTests : SweepTest
{
    [Fact]
    public void Points_follow_the_order_of_the_keys_as_written_and_equal_runs_alone()
    {
        Study("sweep { gc.coordination = [gca, fi], device.channels = [4, 2], gc.start-below = [2, 3] }");
        IEnumerable<string> alone =
            from mode in new[] { "gca", "fi" }
            from channels in new[] { 4, 2 }
            from blocks in new[] { 2, 3 }
            select Alone($"gc.coordination={mode}; device.channels={channels}; gc.start-below={blocks}");

        Assert.Equal(string.Concat(alone), RunStudy("--json", "--jobs", "3").Printed);
    }

    [Theory]
    [InlineData("sweep.seed = 7", "", "seed=7")]
    [InlineData("sweep { seed = 7, charts = [host.iops, flash.erases] }", "", "seed=7")]
    [InlineData("sweep.seed = [${seed}, 5]", "", "seed=1 | seed=5")]
    [InlineData("some = [3], sweep.seed = ${some}, sweep.seed += 4", "", "seed=3 | seed=4")]
    [InlineData("sweep.depth = [1, 2], host.queue-depth = ${depth}", "", "host.queue-depth=1 | host.queue-depth=2")]
    [InlineData(
        "sweep.device.timing = [{ read = 1us }, { erase = 1ms }]", "", "device.timing.read=1us | device.timing.erase=1ms")]
    [InlineData("sweep.variants { plain {}, both { seed = 2, buffer.size = 0 } }", "", "seed=1 | seed=2; buffer.size=0")]
    [InlineData("a { seed = 2 }, sweep.variants { a = ${a}, b = ${a} { verify = on } }", "", "seed=2 | seed=2; verify=on")]
    [InlineData(
        "sweep { variants.tied.seed = ${device.channels}, device.channels = [1, 4] }",
        "",
        "seed=1; device.channels=1 | seed=4; device.channels=4")]
    [InlineData(
        "sweep { variants { a.seed = 2, b.seed = 3 }, load-variants { none {}, web.workload.trace = web.csv } }",
        "",
        "seed=2 | seed=2; workload.trace=web.csv | seed=3 | seed=3; workload.trace=web.csv")]
    [InlineData("sweep { seed = [2, 3], verify = [off, on] }", "verify=on", "seed=2; verify=on | seed=3; verify=on")]
    [InlineData("sweep.seed = [2, 3]", "seed=9", "seed=9")]
    [InlineData("sweep.seed = [2, 3]", "sweep.seed=[4]", "seed=4")]
    [InlineData("sweep.seed = [2, 3]", "sweep=null", "seed=1")]
    [InlineData("", "sweep.seed=[2,3]", "seed=2 | seed=3")]
    [InlineData("sweep.variants { a.seed = 2, b.seed = 3, c.seed = 4 }", "variants=b", "seed=3")]
    [InlineData("sweep.variants { a.seed = 2, b.seed = 3, c.seed = 4 }", "variants=[c,a]", "seed=2 | seed=4")]
    public void A_sweep_is_these_runs(string study, string options, string runs)
    {
        Study(study);

        Outcome outcome = RunStudy(["--json", .. Set(options)]);

        Assert.Equal((string.Concat(runs.Split(" | ").Select(Alone)), ""), (outcome.Printed, outcome.Error));
    }

    [Fact]
    public void A_file_shrinks_the_sweep_that_it_includes_and_paths_keep_their_folder()
    {
        Folder.Write("paper/other.csv", MsrTrace + "\n");
        Folder.Write("paper/full.conf", """
            sweep {
              variants { near.workload.trace = other.csv, far.workload.trace = missing.csv }
              device.channels = [1, 2, 4]
              seed = [1, 2, 3]
            }
            """);
        Study("include \"paper/full.conf\"\nsweep { seed = null, device.channels = [4], variants.far = null }");

        Assert.Equal(Alone("workload.trace=paper/other.csv; device.channels=4"), RunStudy("--json").Printed);
    }

    [Theory]
    [InlineData("sweep = 3", "study.conf:2: sweep: expected a block")]
    [InlineData("sweep.seed = []", "study.conf:2: sweep.seed is empty")]
    [InlineData("sweep.charts = [[host.iops]]", "study.conf:2: sweep.charts: expected a list of figures")]
    [InlineData("sweep.variants {}", "study.conf:2: sweep.variants is empty")]
    [InlineData("sweep.seed = [1, 2, 1]", "study.conf:2: sweep.seed lists \"1\" twice")]
    [InlineData("sweep.variants = [a, b]", "study.conf:2: sweep.variants: expected named blocks")]
    [InlineData("sweep.variants.a.sweep.seed = [1]", "study.conf:2: a variant cannot hold a sweep")]
    [InlineData("sweep.sweep.seed = [1]", "study.conf:2: a sweep cannot hold another")]
    [InlineData("sweep.device.chanels = [2]", "study.conf:2: unknown key device.chanels; did you mean device.channels?")]
    [InlineData("sweep.variants.a {\nsede = 2 }", "study.conf:3: unknown key sede; did you mean seed?")]
    [InlineData("sweep.variants.a.seed = 2\nsweep.seed = [1]", "study.conf:3: seed is set by both sweep.seed and sweep.variants")]
    [InlineData("n = 1, sweep { n = [1, 2], seed = [${n}] }", "study.conf:2: the values of sweep.seed depend on n,")]
    public void A_bad_sweep_is_refused(string study, string expected)
    {
        Study(study);

        Assert.StartsWith($"error: {expected}", RunStudy().Refusal);
    }

    [Fact]
    public void An_unknown_variant_and_too_many_points_are_refused()
    {
        string hundred = $"[{string.Join(',', Enumerable.Range(1, 100))}]";
        Study($"sweep {{ seed = {hundred}, host.queue-depth = {hundred}, variants {{ a {{}}, b {{}} }} }}");

        Assert.Contains("--set variants=c: variants: expected one of a, b", RunStudy(Set("variants=c")).Refusal);
        Assert.Contains("study.conf:2: sweep.variants takes the sweep beyond 10,000 points", RunStudy().Refusal);
    }

    [Theory]
    [InlineData("run", "--out", "out")]
    [InlineData("check")]
    public void The_first_bad_point_is_named_before_any_runs(params string[] command)
    {
        Study("sweep { seed = [1, 2], buffer.size = [\n32KiB,\n1KiB] }");

        string refusal = Run([command[0], "study.conf", .. command[1..]]).Refusal;

        Assert.StartsWith("error: study.conf:4: buffer.size: 1KiB is less than one page", refusal);
        Assert.EndsWith("\n  in the sweep's point seed=1, buffer.size=1KiB\n", refusal);
        Assert.False(Path.Exists(Folder["out"]));
    }

    [Theory]
    [InlineData("sweep.seed = [1, 2], gc.preemption = off", "", "gc.preemption has no effect without gc.coordination = gca.\n")]
    [InlineData(
        "sweep { gc.coordination = [gca, fi], seed = [1, 2] }, gc.preemption = off",
        "",
        "[gc.coordination=fi, seed=1; and 1 more]")]
    [InlineData("sweep.seed = [1, 2]\nseed = 3", "", "study.conf:3: seed is swept, so this value is not used")]
    [InlineData("sweep.variants { a.seed = 2, b.seed = 3 }", "seed=4", "--set seed=4 overrides what sweep.variants sets")]
    public void A_warning_is_printed_once(string study, string options, string expected)
    {
        Study(study);

        Outcome outcome = RunStudy(Set(options));

        Assert.Equal((0, 1), (outcome.Status, outcome.Error.Count('\n')));
        Assert.Contains(expected, outcome.Error);
    }

    [Fact]
    public void What_check_prints_is_a_sweep_with_the_same_results()
    {
        Study("sweep { variants { \"a.b c\" {}, web.workload.trace = web.csv }, gc.coordination = [fi, cf] }");
        string printed = Run("check", "study.conf").Printed;
        Folder.Write("resolved.conf", printed);

        Assert.StartsWith("# 4 points: 2 of variants x 2 of gc.coordination\n", printed);
        Assert.Equal(RunStudy("--json").Printed, Run("run", "resolved.conf", "--json").Printed);
    }
}
