using System.Reactive.Concurrency;
using System.Reactive.Subjects;
using ActorSsd.Host.Output;
using ActorSsd.Protocol.Events;

namespace ActorSsd.Host.Tests.Output;

public class TerminalTests : CommandTest
{
    [Fact]
    public void The_summary_shows_the_figures()
    {
        Outcome outcome =
            Run(["run", "tiny.conf", .. Set("workload.read-share=100%; host.queue-depth=1; device.timing.read=250us")]);

        Assert.Contains("4,000 IOPS, 15.6 MiB/s, over 256 ms", outcome.Printed);
        Assert.Matches(@"\nread( +250 us){6}\r?\nwrite( +-){6}\r?\n", outcome.Output);
        Assert.Matches(@"\nall +50\.0% +0\.0% +50\.0% +1,024 +0 +0\r?\n", outcome.Output);
        Assert.Matches(@"\nflash +250 us +250 us\r?\n", outcome.Output);
        Assert.Matches(@"\nhost work +50\.0%\r?\nhost queue held by a busy channel +50\.0%\r?\n", outcome.Output);
        Assert.Equal("", outcome.Error);
    }

    [Theory]
    [InlineData("ftl.type=fast", @"Merges +\d+ switch, \d+ partial, [\d,]+ full")]
    [InlineData("ftl.type=fast; buffer.policy=bplru", @"GC, [\d,]+ padded")]
    [InlineData("ftl.type=dftl; device.over-provisioning=50%", @"Map cache +hit ratio \d")]
    [InlineData("device.suspension=both; workload.read-share=50%", @"[\d,]+ operations suspended")]
    [InlineData("device.timing.bus=40MB/s", "idle +bus +reads")]
    [InlineData("device.precondition=steady", @"at the start, 80\.0% of the pages were valid")]
    [InlineData("workloads.a.read-share=100%; workloads.b.read-share=0%", @"\nWorkload +IOPS.*\na +\d.*\nb +\d")]
    public void A_figure_that_most_runs_lack_is_shown_only_where_it_applies(string assignments, string line)
    {
        Assert.Matches(line, Run(["run", "tiny.conf", .. Set(assignments)]).Printed);
        Assert.DoesNotMatch(line, Run("run", "tiny.conf").Printed);
    }

    [Theory]
    [InlineData(true, "", true)]
    [InlineData(true, "1", false)]
    [InlineData(false, "", false)]
    public void Colour_needs_a_terminal_and_a_name_is_never_markup(bool terminal, string noColor, bool coloured)
    {
        Variables["NO_COLOR"] = noColor;
        Adjust = surroundings => surroundings with { OutputIsTerminal = terminal };
        Folder.Write("x[red]y[[.csv", MsrTrace);

        string summary = Run("run", "x[red]y[[.csv").Printed;

        Assert.Equal(coloured, summary.Contains('\u001b'));
        Assert.Contains("x[red]y[[.csv", summary);
    }

    [Theory]
    [InlineData("workload.total=256KiB",
        "takes about 448 KiB before it must collect.\nTo reach GC, set device.precondition = steady, or raise workload.total")]
    [InlineData("workload.total=1MiB; device.precondition=empty", "To reach GC, set device.precondition = steady")]
    [InlineData("workload.read-share=100%", "GC never ran: the workload wrote nothing. Lower workload.read-share")]
    [InlineData("workload.trace=web.csv", "or raise workload.repeat")]
    public void The_summary_says_what_would_make_gc_run(string assignments, string advice) =>
        Assert.Contains(advice, Run(["run", "tiny.conf", .. Set(assignments)]).Printed.ReplaceLineEndings("\n"));

    [Fact]
    public void Writing_somewhat_more_than_the_advice_says_reaches_gc() =>
        Assert.DoesNotContain("GC never ran", Run("run", "tiny.conf", "--set", "workload.total=512KiB").Printed);

    [Fact]
    public void Debug_logs_gc_and_trace_logs_messages_without_changing_the_result()
    {
        Outcome Logged(string level) => Run("run", "tiny.conf", "--json", "--set", "workload.total=1MiB", "--log-level", level);
        (Outcome quiet, Outcome debug, Outcome trace) = (Logged("warning"), Logged("debug"), Logged("trace"));

        Assert.Equal(("", quiet.Printed, quiet.Printed), (quiet.Error, debug.Printed, trace.Printed));
        Assert.All(
            debug.Error.TrimEnd().Split('\n'),
            line => Assert.Matches(
                @"^debug: [\d.]+ us channel-\d: lane \d (starts|ends) mandatory GC with \d+ free blocks$", line));
        Assert.Matches(@"\ntrace: [\d.]+ us channel-1/plane-0: from channel-1: \w+", trace.Error);
        Assert.DoesNotContain("System.", trace.Error);
    }

    [Theory]
    [InlineData("gc.coordination=gca", "early")]
    [InlineData("gc.background.below=4; workload.rate=10", "background")]
    public void The_log_names_the_kind_of_gc(string assignments, string kind) => Assert.Contains(
        $"starts {kind} GC", Run(["run", "tiny.conf", "--json", "--log-level", "debug", .. Set(assignments)]).Error);

    [Fact]
    public void The_progress_bar_waits_a_second_skips_frames_and_wipes_itself()
    {
        var clock = new HistoricalScheduler();
        using var events = new Subject<SimulationEvent>();
        using var terminal = new StringWriter();
        using (ProgressBar.Follow(events, ages: false, terminal, clock))
        {
            foreach ((double seconds, double? share) in new[] { (0.5, 0.1), (1.5, 0.25), (0.01, 0.3), (1.0, (double?)null) })
            {
                clock.AdvanceBy(TimeSpan.FromSeconds(seconds));
                events.OnNext(new Progressed(0, "workload", Requests: 5000, Bytes: 0, share));
            }
        }

        Assert.Equal(
            ["[######..................]  25%  5,000 requests, 6 s left", "5,000 requests in 3 s", "", ""],
            terminal.ToString().Split('\r').Select(frame => frame.TrimEnd()).Skip(1).SkipWhile(IsPhase));
    }

    [Fact]
    public void Ageing_shows_within_half_a_second_and_is_no_part_of_the_time_left()
    {
        var clock = new HistoricalScheduler();
        using var events = new Subject<SimulationEvent>();
        using var terminal = new StringWriter();
        using (ProgressBar.Follow(events, ages: true, terminal, clock))
        {
            clock.AdvanceBy(TimeSpan.FromSeconds(0.7));
            events.OnNext(new RunStarted(0, "workload"));
            clock.AdvanceBy(TimeSpan.FromSeconds(0.4));
            events.OnNext(new Progressed(0, "workload", Requests: 5000, Bytes: 0, ShareDone: 1 / 11.0));
            clock.AdvanceBy(TimeSpan.FromSeconds(1));
        }

        clock.AdvanceBy(TimeSpan.FromSeconds(1));
        Assert.Equal(
            [
                "", "ageing the drive, 0.4 s", "ageing the drive, 0.6 s", "simulating, 0.8 s", "simulating, 1.0 s",
                "[##......................]   9%  5,000 requests, 4 s left", "", "",
            ],
            terminal.ToString().Split('\r').Select(frame => frame.TrimEnd()));
    }

    private static bool IsPhase(string frame) => frame.StartsWith("simulating", StringComparison.Ordinal);
}
