using ActorSsd.Experiments.Tests;

namespace ActorSsd.Scorecard.Tests;

public sealed class MachineryTests : IDisposable
{
    private static readonly Experiment Tiny = new("tiny", "Random, 4 KiB");

    private readonly TempFolder _folder = new();
    private readonly Runner _runner;

    public MachineryTests()
    {
        // Without GC or a buffer, a channel takes one write each program time.
        _folder.Write("tiny.conf", """
            device { capacity = 2MiB, channels = 1, pages-per-block = 8, over-provisioning = 25% }
            buffer.size = 0
            workload.total = 16KiB
            sweep { device.timing.program = [1ms, 2ms], host.queue-depth = [1, 2], seed = [1, 2] }
            """);
        _runner = new Runner(_folder.Path, _folder.Path, TextWriter.Null);
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void AFigureComesFromOnePointOnEveryAxisButTheSeed()
    {
        Results results = _runner.Run(Tiny with { NeedsHistory = true }, Size.Full);

        Assert.Equal([1000, 500], results.At("host.queue-depth=1").Along("device.timing.program").Select(point => point.Iops));
        Assert.Equal(4096 * 500, results.At("2ms", "host.queue-depth=1", "seed=1").WriteBandwidth(0, 1), tolerance: 1e-3);
        Assert.Throws<InvalidOperationException>(() => results.At("1ms").Iops);
        Assert.Contains("2 axes match", Assert.Throws<InvalidOperationException>(() => results.At("1")).Message);
        Assert.Contains("0 axes match", Assert.Throws<InvalidOperationException>(() => results.At("3ms")).Message);
        Assert.Throws<InvalidOperationException>(() => results.At("1ms", "host.queue-depth=1")["latency.read.mean_us"]);
    }

    [Fact]
    public void AnUnfinishedSweepHasNoResults()
    {
        Assert.Null(_runner.Stored(Tiny, Size.Full));
        Directory.Delete(_runner.Run(Tiny, Size.Full).At("1ms", "host.queue-depth=1", "seed=1").Folder, recursive: true);

        Assert.Null(_runner.Stored(Tiny, Size.Full));
    }

    [Fact]
    public void ExperimentsShareThePointsThatHaveEqualSettings()
    {
        _runner.Run(Tiny, Size.Full);

        Assert.Equal(500, _runner.Stored(Tiny with { Settings = "device.timing.program=2000us" }, Size.Full)
            .At("host.queue-depth=1").Iops);
        Assert.Null(_runner.Stored(Tiny with { Settings = "device.timing.program=3ms" }, Size.Full));
        Assert.Null(_runner.Stored(Tiny with { NeedsHistory = true }, Size.Full));
    }

    [Fact]
    public void PointsOfAnotherBuildEarnAWarning()
    {
        using StringWriter log = new();
        string folder = _runner.Run(Tiny, Size.Full).At("1ms", "host.queue-depth=1", "seed=1").Folder;
        File.WriteAllText(Path.Combine(folder, "build.txt"), "other");

        (_runner with { Log = log }).Stored(Tiny, Size.Full);

        Assert.Contains("another build ran 1 of these points", log.ToString());
    }

    [Fact]
    public void BadSettingsAreReportedWithTheExperiment()
    {
        var failure = Assert.Throws<ScorecardException>(() => _runner.Run(Tiny with { Settings = "buffer.sise=1" }, Size.Full));

        Assert.Equal(2, failure.Status);
        Assert.Matches("tiny.conf.*buffer.sise", failure.Message);
    }

    [Fact]
    public void OnlyTheTextBetweenAPapersMarkersIsRewritten()
    {
        Results results = _runner.Run(Tiny, Size.Full);
        Finding Judge(Results all) => Findings.AboveOne(all.At("2ms", "host.queue-depth=1").Iops / 1000);
        var paper = new Paper("p", [
            new Claim("Faster", "Fig. 1", "in words", Tiny, Judge) { Explanation = "It is\nslow." },
            new Claim("Other", "Fig. 2", "7", Tiny with { Name = "absent" }, Judge)]);
        var page = new ScorecardPage(paper, "", _ => Size.Full, experiment => experiment == Tiny ? results : null);
        string part = page.Tables();

        Assert.Equal(
            """
            before
            <!-- begin p -->

            | Claim | Where | The paper | ActorSsd | Workload | Verdict |
            |---|---|---|---|---|---|
            | Faster | Fig. 1 | in words | 0.50x | Random, 4 KiB ([tiny](../../configs/papers/tiny.conf)) | **does not hold** (1) |
            | Other | Fig. 2 | 7 |  | Random, 4 KiB ([absent](../../configs/papers/absent.conf)) | not run |

            1. It is slow.

            <!-- end p -->
            after
            """.ReplaceLineEndings("\n"),
            ScorecardPage.Replace("before\n<!-- begin p -->\nold\n<!-- end p -->\nafter", "p", part));
        Assert.Equal(
            "[All 2 rows](scorecard/p.md). Rows that hold: 0; in direction only: 0; not at all: 1; not run: 1.",
            page.Tally().Trim());
        Assert.Throws<ScorecardException>(() => ScorecardPage.Replace("<!-- begin p -->\nold", "p", part));
    }

    [Fact]
    public void WhatHasNoResultsKeepsItsFiguresUnlessItsFileHasChanged()
    {
        Results results = _runner.Run(Tiny, Size.Full);
        Claim ClaimOf(string statement, Verdict verdict) =>
            new(statement, "Fig. 1", "in words", Tiny, _ => new($"{statement}: 2x", verdict)) { Explanation = "Why." };
        var paper = new Paper("p", [.. Enum.GetValues<Verdict>().Select(verdict => ClaimOf($"{verdict}", verdict))])
        {
            Tables = [new("Sizes.", Tiny, _ => [["Size"], ["7"]])],
        };
        string published = new ScorecardPage(paper, "", _ => Size.Full, _ => results).Tables();

        Assert.Equal(published, new ScorecardPage(paper, published, _ => Size.Full, _ => null).Tables());
        Assert.All(new ScorecardPage(paper, published, _ => Size.Quick, _ => null).Findings, Assert.Null);
    }
}
