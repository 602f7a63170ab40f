using System.Text.Json.Nodes;

namespace ActorSsd.Host.Tests.Settings;

/// <summary>No key is accepted and then ignored: each changes a run's figures, and bad values are refused.</summary>
public class EveryKeyTests : CommandTest
{
    private const string Trace = "workload.trace=web.csv";
    private const string Skewed = "workload.pattern=zipf; buffer.size=256KiB";
    private const string Suspending = "device.suspension=both; workload.read-share=50%; workload.rate=300";
    private const string Lines = "ftl.type=lines; ftl.lines.word-line=2; device.over-provisioning=50%";
    private const string Cached = Lines + "; ftl.lines.slc.fixed=64KiB";
    private const string Zoned = "ftl.type=zoned; workload.pattern=zones";
    private const string Limited = Zoned + "; workload.open-zones=2; ftl.zoned.violations=count";
    private const string Table = "workload.trace=table.csv";

    // An assignment, and the settings under which it matters.
    private static readonly (string Change, string Given)[] Changes =
    [
        ("seed=2", ""),
        ("verify=on", ""),
        ("device.capacity=3MiB", ""),
        ("device.over-provisioning=50%", ""),
        ("device.channels=1", ""),
        ("device.dies-per-channel=2", ""),
        ("device.planes-per-die=2", ""),
        ("device.page-size=2KiB", ""),
        ("device.pages-per-block=4", ""),
        ("device.timing.read=50µs", ""),
        ("device.timing.program=0.5ms", ""),
        ("device.timing.erase=3ms", ""),
        ("device.timing.read=[50us, 70us]", ""),
        ("device.timing.bus=400MB/s", ""),
        ("device.timing.command=1us", ""),
        ("device.timing.program-suspend=1us", Suspending),
        ("device.timing.erase-suspend=1us", Suspending),
        ("device.timing.resume=1us", Suspending),
        ("device.precondition=steady", ""),
        ("device.fill=50%", ""),
        ("device.stripe-order=die-channel-plane", "device.dies-per-channel=2"),
        ("device.plane-addressing=independent", "device.planes-per-die=2"),
        ("device.same-page-offset=on", "device.planes-per-die=2; gc.coordination=cf"),
        ("device.copyback=on", "device.timing.bus=0.1GB/s"),

        // At half this rate, every read comes so late in an erase that it is quicker to wait.
        ("device.suspension=erase", "workload.read-share=50%; workload.rate=600; device.reads-first=on"),
        ("device.reads-first=on", "workload.read-share=50%"),
        ("device.suspension-limit=0", Suspending),
        ("device.cache-read=on", "device.timing.bus=100MB/s; workload.read-share=100%"),
        ("device.cache-program=on", "device.timing.bus=100MB/s; buffer.size=0"),
        ("device.endurance=3000", ""),
        ("device.wear=50%", "device.retries.at-endurance=4"),
        ("device.retries.at-endurance=4", "device.wear=50%"),
        ("device.retries.exponent=1", "device.retries.at-endurance=4; device.wear=50%"),
        ("device.retries.most=4", "device.retries.at-endurance=4; device.wear=100%"),
        ("controller.cores=2", "controller.write-command=10ms"),
        ("controller.dispatch=by-address", "controller.write-command=10ms; controller.cores=8"),
        ("controller.read-command=1ms", "workload.read-share=50%"),
        ("controller.write-command=1ms", ""),
        ("controller.read-unit=1ms", "workload.read-share=50%"),
        ("controller.write-unit=1ms", ""),
        ("controller.random-write=20ms", ""),
        ("controller.read-delay=1ms", "workload.read-share=50%"),
        ("controller.write-delay=1ms", ""),
        ("controller.turnaround=1ms", "workload.read-share=50%"),
        ("controller.read-ahead=64KiB", "workload.read-share=100%; workload.pattern=sequential"),
        ("host.link-overhead=80", "host.link=1MB/s"),
        ("host.link-efficiency=90%", "host.link=1MB/s"),
        ("gc.pacing=on", ""),
        ("buffer.eager=on", "workload.rate=100"),
        ("ftl.placement=hot-cold", "device.over-provisioning=50%"),
        ("ftl.write-points=2", $"{Lines}; workload.placement=1"),
        ("ftl.hints-name-groups=on", $"{Lines}; ftl.lines.dies=1; workload.placement=1"),
        ("ftl.hot-cold.window=10%", "ftl.placement=hot-cold; device.over-provisioning=50%"),
        ("ftl.lines.isolation=persistent", $"{Lines}; ftl.placement=hot-cold"),
        ("ftl.lines.parity=on", $"{Lines}; device.over-provisioning=150%"),
        ("ftl.lines.rebuild-reads=off", $"{Lines}; device.over-provisioning=150%; ftl.lines.parity=on; workload.read-share=50%"),
        ("buffer.absorb-rewrites=off", Skewed),
        ("workload.placement=1", $"{Lines}; ftl.write-points=2"),
        ("ftl.lines.unit=2KiB", Lines + "; workload.request-size=2KiB"),
        ("ftl.lines.dies=1", Lines),
        ("ftl.lines.word-line=4", Lines),
        ("ftl.lines.slc.fixed=64KiB", Lines),
        ("ftl.lines.slc.dynamic=64KiB", Lines),
        ("ftl.lines.slc.when-full=fold", Cached),
        ("ftl.zoned.size=128KiB", Zoned),
        ("ftl.zoned.capacity=48KiB", Zoned),
        ("ftl.zoned.dies=1", Zoned),
        ("ftl.zoned.unit=2KiB", Zoned),
        ("ftl.zoned.word-line=2", Zoned),
        ("ftl.zoned.max-open=1", Limited),
        ("ftl.zoned.max-active=1", Limited),
        ("ftl.zoned.auto-close=off", Limited + "; ftl.zoned.max-open=1"),
        ("ftl.zoned.finish-pads=off", Zoned + "; workload.zone-fill=50%"),
        ("ftl.zoned.read-only=20", Zoned),
        ("ftl.zoned.offline=20", Zoned),
        ("ftl.zoned.violations=count", Trace + "; ftl.type=zoned"),
        ("ftl.zoned.timing.append=10ms", Zoned + "; workload.append=on"),
        ("ftl.zoned.timing.command=1s", Zoned + "; workload.zone-fill=50%"),
        ("ftl.zoned.timing.reset=1ms", Zoned),
        ("ftl.zoned.timing.reset-unit=1us", Zoned),
        ("ftl.zoned.timing.reset-active=1ms", "ftl.type=zoned; device.precondition=empty; workload.trace=zones.csv"),
        ("workload.open-zones=3", Zoned),
        ("workload.zone-order=random", Zoned),
        ("workload.zone-fill=50%", Zoned),
        ("workload.zone-size=128KiB", "workload.pattern=zones; workload.zone-size=64KiB"),
        ("workload.append=on", Zoned),
        ("device.timing.slc-read=1us", Cached + "; ftl.lines.slc.when-full=fold"),
        ("device.timing.slc-program=1us", Cached),
        ("device.power.read=0.1W", ""),
        ("device.power.program=50mW", ""),
        ("device.power.erase=50mW", ""),
        ("device.power.idle=0", ""),
        ("device.power.bus=500µW", "device.timing.bus=400MiB/s"),
        ("ftl.log-blocks=2", "ftl.type=bast"),
        ("ftl.fast.streams=2", "ftl.type=fast"),
        ("ftl.fast.stream-from=8KiB", "ftl.type=fast"),
        ("ftl.dftl.cache-size=64", "ftl.type=dftl"),
        ("ftl.dftl.eviction=single", "ftl.type=dftl; ftl.dftl.cache-size=64"),
        ("gc.background.below=10%", "workload.rate=50"),
        ("gc.background.after-idle=1s", "workload.rate=50; gc.background.below=4"),
        ("buffer.policy=gc-arm", ""),
        ("buffer.cflru.window=90%", $"buffer.policy=cflru; buffer.cache-reads=on; workload.read-share=50%; {Skewed}"),
        ("buffer.lirs.stack-limit=1", $"buffer.policy=lirs; {Skewed}"),
        ("buffer.clc.hot-share=90%", $"buffer.policy=clc; {Skewed}"),
        ("buffer.bplru.padding-threshold=50%", "buffer.policy=bplru"),
        ("buffer.bplru.compensation=off",
            "buffer.policy=bplru; buffer.size=256KiB; workload.request-size=128KiB; workload.offset=4KiB"),
        ("buffer.ref.window=10%", $"buffer.policy=ref; {Skewed}"),
        ("buffer.ref.victim-blocks=1", $"buffer.policy=ref; {Skewed}"),
        ("buffer.pud-lru.threshold=50%", $"buffer.policy=pud-lru; {Skewed}"),
        ("buffer.pud-lru.padding-threshold=50%", "buffer.policy=pud-lru"),
        ("buffer.cave.over=fab", $"buffer.policy=cave; {Skewed}"),
        ("buffer.cawr.list-length=1", "buffer.policy=cawr; workload.request-size=12KiB"),
        ("buffer.cawr-block.over=fab", $"buffer.policy=cawr-block; {Skewed}"),
        ("buffer.virtual-write-buffer.over=lirs", $"buffer.policy=virtual-write-buffer; {Skewed}"),
        ("host.link=1MB/s", ""),
        ("slowdown=on", "workload.total=64KiB; workloads.a.size=1MiB; workloads.b.read-share=100%"),
        ("host.arbitration=weighted", "host.drive-depth=2; workloads.a.weight=3; workloads.b.read-share=100%"),
        ("gc.victim=fifo", ""),
        ("gc.choices=2", "gc.victim=d-choices"),
        ("gc.own-write-point=on", ""),
        ("gc.wear-levelling.dynamic=on", "workload.pattern=zipf; gc.start-below=4"),
        ("gc.wear-levelling.static-threshold=2", "workload.range=10%"),
        ("workload.flush-every=3", ""),
        ("workload.ignore-flushes=on", "workload.trace=sync.iolog"),
        ("host.drive-depth=1", "buffer.size=0"),
        ("ftl.type=fast", ""),
        ("ftl.fast.sequential-log=merge", "ftl.type=fast"),
        ("gc.coordination=cf", ""),
        ("gc.message-delay=50us", "gc.coordination=cf"),
        ("gc.start-below=10%", ""),
        ("gc.preemption=off", "gc.coordination=gca"),
        ("gc.spare-threshold=0", "gc.coordination=gca"),
        ("buffer.size=0", ""),
        ("buffer.flush=single", ""),
        ("buffer.partitioned=on", ""),
        ("buffer.cache-reads=on", "workload.read-share=50%"),
        ("buffer.queue-aware=on", "buffer.policy=lru; workload.pattern=zipf"),
        ("buffer.drain=on", ""),
        ("device.striping=dynamic", ""),
        ("host.scheduler=deadline", ""),
        ("host.noop.depth=1", ""),
        ("host.cfq.depth=1", "host.scheduler=cfq"),
        ("host.cfq.slice=1ms", "host.scheduler=cfq; workloads.a.queue-depth=4; workloads.b.queue-depth=4"),
        ("host.cfq.idle=0s", "host.scheduler=cfq; workloads.a.rate=100; workloads.b.queue-depth=4"),
        ("host.anticipatory.depth=1", "host.scheduler=anticipatory"),
        ("host.anticipatory.wait=0s", "host.scheduler=anticipatory; workload.read-share=50%"),
        ("host.zone-batches.reads=3", "host.scheduler=zones; workload.read-share=50%"),
        ("host.zone-batches.writes=3", "host.scheduler=zones; workload.read-share=50%"),
        ("workload.read-pattern=sequential", "workload.read-share=50%"),
        ("workload.shuffle-size=64KiB", "workload.pattern=shuffled"),
        ("workload.locality=[{ recent = 1, again = 50% }]", ""),
        ("workload.region-size=64KiB", "workload.locality=[{ recent = 1, near = 50% }]"),
        ("host.zones=2", "host.scheduler=zones"),
        ("host.deadline.depth=1", "host.scheduler=deadline"),
        ("host.deadline.read-expire=1us", "host.scheduler=deadline; workload.read-share=100%; host.queue-depth=128"),
        ("host.deadline.write-expire=1us", "host.scheduler=deadline"),
        ("host.deadline.merge=on", "host.scheduler=deadline; workload.pattern=sequential"),
        ("host.queue-depth=1", ""),
        ("host.replay=saturate", Trace),
        (Trace, ""),
        ("workload.fio-job=job.fio", ""),
        ("workload.offset=512", ""),
        ("workload.warm-up=1MiB", ""),
        ("workload.total=1.5MiB", ""),
        ("workload.duration=20ms", ""),
        ("workload.pattern=sequential", ""),
        ("workload.request-size=[{ size = 4K, share = 50% }, { size = 8K, share = 50% }]", ""),
        ("workload.read-share=50%", ""),
        ("workload.trim-share=10%", ""),
        ("workload.range=1MiB", ""),
        ("workload.zipf-exponent=1.5", "workload.pattern=zipf"),
        ("workload.hot-range=5%", "workload.pattern=hot-cold"),
        ("workload.hot-share=99%", "workload.pattern=hot-cold"),
        ("workload.rate=100", ""),
        ("workload.arrivals=poisson", "workload.rate=100"),
        ("workload.phases=[{ total = 64KiB }, { read-share = 100%, duration = 5ms }]", ""),
        ("workload.format=mqsim", "workload.trace=five.trace; workload.format=disksim"),
        ("workload.time-unit=us", Trace),
        ("workload.bad-lines=skip", "workload.trace=torn.csv"),
        ("workload.sector-size=4KiB", "workload.trace=five.trace; workload.format=disksim"),
        ("workload.blktrace-action=complete", "workload.trace=sda.txt"),
        ("workload.csv.columns=[time, type, size, offset]", Table),
        ("workload.csv.offset-unit=sectors", $"{Table}; device.capacity=auto; workload.csv.offset-unit=bytes"),
        ("workload.csv.size-unit=sectors", $"{Table}; device.capacity=auto; workload.csv.size-unit=bytes"),
        ("workload.csv.read-values=[x]", "workload.trace=coded.csv; workload.bad-lines=skip"),
        ("workload.csv.write-values=[x]", "workload.trace=coded.csv; workload.bad-lines=skip"),
        ("workload.csv.trim-values=[x]", "workload.trace=coded.csv; workload.bad-lines=skip"),
        ("workload.volumes=1", "workload.trace=five.trace; device.capacity=auto"),
        ("workload.volume-layout=overlay", "workload.trace=five.trace; device.capacity=auto"),
        ("workload.window-start=1ms", Trace),
        ("workload.window-end=2ms", Trace),
        ("workload.speed-up=2", Trace),
        ("workload.repeat=2", Trace),
        ("workload.ignore-reads=on", Trace),
        ("workload.out-of-range=drop", $"{Trace}; device.capacity=1MiB; workload.out-of-range=wrap"),
        ("workload.compact-region=1MiB", $"{Trace}; device.capacity=auto; workload.out-of-range=compact"),
    ];

    private static readonly (string Change, string Cause)[] Refused =
    [
        ("device.timing.bus=400Mb/s", "expected a rate such as 400MB/s"),
        ("device.timing.bus=400", "expected a rate such as 400MB/s"),
        ("host.link=0MB/s", "at least 1MB/s"),
        ("device.timing.read=[1us, 2us, 3us, 4us, 5us]", "1 for SLC to 4 for QLC"),
        ("device.timing.read=[]", "1 for SLC to 4 for QLC"),
        ("device.power.read=25mA", "expected a power with a unit"),
        ("device.fill=0%", "must be above 0%"),
        ("gc.background.below=1", "mandatory GC already starts below 2"),
        ("host.arbitration=weighted", "set host.drive-depth"),
        ("gc.victim=other", "expected one of greedy,"),
    ];

    public EveryKeyTests()
    {
        const string Rows = "time_us,type,offset_bytes,size_bytes\n0,W,4096,1024\n1000,R,8192,2048\n2000,W,512,512\n";
        Folder.Write("job.fio", "[job]\nrw=randwrite\nsize=1m\n");
        Folder.Write("five.trace", "0 0 0 8 0\n1000000 1 0 8 0\n2000000 0 16 8 1\n");
        Folder.Write("torn.csv", MsrTrace + MsrTrace + "128166372000030000,web\n");
        Folder.Write("sync.iolog", "fio version 2 iolog\nf add\nf open\nf write 0 4096\nf sync 0 0\nf close\n");
        Folder.Write("table.csv", Rows);
        Folder.Write("zones.csv", "type,offset_bytes,size_bytes\nzone-append,0,8192\nzone-reset,0,0\n");
        Folder.Write("coded.csv", Rows + "3000,x,0,4096\n");
        Folder.Write("sda.txt", """
            8,0 0 1 0.000000000 10 Q W 0 + 8 [app]
            8,0 0 2 0.001000000 10 Q R 64 + 8 [app]
            8,0 0 3 0.002000000 0 C W 0 + 8 [0]
            8,0 0 4 0.005000000 0 C R 64 + 8 [0]
            """);
    }

    public static IEnumerable<object[]> ChangeCases => Changes.Select(each => new object[] { each.Change, each.Given });

    public static IEnumerable<object[]> RefusedCases => Refused.Select(each => new object[] { each.Change, each.Cause });

    [Fact]
    public void Every_key_has_a_case() =>
        Assert.Equal(
            ReferenceTests.Keys.Order(), Changes.Concat(Refused).Select(each => each.Item1.Split('=')[0]).Distinct().Order());

    [Theory]
    [MemberData(nameof(ChangeCases))]
    public void It_changes_the_figures_and_survives_check(string change, string given)
    {
        Outcome before = Run(["run", "tiny.conf", "--json", .. Set(given)]);
        string after = Run(["run", "tiny.conf", "--json", .. Set(given), "--set", change]).Printed;
        Folder.Write("elsewhere/checked.conf", Run(["check", "tiny.conf", .. Set(given), "--set", change]).Printed);

        // A bad line has no figures until it is skipped, nor a broken rule until it is counted.
        bool mends = change.Contains("bad-lines") || change.Contains("violations");
        Assert.NotEqual(mends ? before.Refusal : Figures(before.Printed), Figures(after));
        Assert.Equal(after, Run("run", "elsewhere/checked.conf", "--json").Printed);
    }

    [Theory]
    [MemberData(nameof(RefusedCases))]
    public void It_is_refused(string change, string cause)
    {
        string message = Run("run", "tiny.conf", "--set", change).Refusal;

        Assert.StartsWith($"error: --set {change}: {change.Split('=')[0]}: ", message);
        Assert.Contains(cause, message);
    }

    [Theory]
    [InlineData("buffer.policy=gc-arm", "ftl", "type", "dftl")]
    [InlineData("buffer.policy=virtual-write-buffer", "ftl", "type", "block")]
    [InlineData("buffer.policy=cawr", "device", "striping", "dynamic")]
    [InlineData("device.suspension=erase", "device", "reads-first", "true")]
    public void A_scheme_makes_its_partner_the_default_and_refuses_another(
        string scheme, string block, string key, string partner)
    {
        string usual = ResultOf("tiny.conf")["config"][block][key].ToString();

        Assert.Equal(partner, ResultOf("tiny.conf", scheme)["config"][block][key].ToString());
        Assert.Contains($": {block}.{key}: ", Run(["run", "tiny.conf", .. Set($"{scheme}; {block}.{key}={usual}")]).Refusal);
    }

    [Theory]
    [InlineData("device.copyback=on", "a rate for device.timing.bus")]
    [InlineData("buffer.bplru.compensation=off", "buffer.policy = bplru")]
    [InlineData("gc.message-delay=1us", "several channels, and a gc.coordination that sends messages between them")]
    [InlineData("gc.preemption=off", "gc.coordination = gca")]
    [InlineData("gc.spare-threshold=4", "gc.coordination = gca or cf")]
    [InlineData("ftl.fast.sequential-log=off", "ftl.type = fast")]
    [InlineData("buffer.partitioned=on; buffer.size=0", "a buffer")]
    [InlineData("buffer.flush=single; buffer.size=0", "a buffer")]
    public void Where_it_does_nothing_there_is_a_warning(string assignments, string needs) => Assert.Equal(
        $"warning: {assignments.Split('=')[0]} has no effect without {needs}.\n",
        Run(["check", "tiny.conf", .. Set(assignments)]).Error);

    [Theory]
    [InlineData("gc.spare-threshold=2; gc.start-below=4; gc.coordination=cf", "gc.start-below keeps 3 free")]
    [InlineData("gc.coordination=rotating", "rotating has no room to defer GC in")]
    [InlineData("gc.coordination=deferred; ftl.type=fast; gc.start-below=3", "fast keeps none")]
    [InlineData("gc.background.below=8", "asks for 8 free blocks, and a lane has 8")]
    [InlineData("gc.wear-levelling.dynamic=on", "raise gc.start-below")]
    [InlineData("host { arbitration = weighted, drive-depth = 64 }", "takes all 64 queued requests")]
    public void A_value_that_defeats_its_setting_gets_a_warning(string settings, string expected)
    {
        Folder.Write("two.conf", $"{Tiny}workloads {{ a {{}}, b {{}} }}\n{settings.Replace("; ", "\n")}");

        Assert.Contains(expected, Run("check", "two.conf").Error);
    }

    [Theory]
    [InlineData("gc.background.below=3")]
    [InlineData("device.reads-first=on; ftl.type=dftl")]
    public void Sync_refuses_what_would_put_the_dies_of_a_bus_out_of_step(string settings) => Assert.Contains(
        "out of step",
        Run(["run", "tiny.conf", .. Set($"gc.coordination=sync; device.dies-per-channel=2; device.timing.bus=1GB/s; {settings}")])
            .Refusal);

    private static string Figures(string line)
    {
        JsonObject result = JsonNode.Parse(line).AsObject();
        result.Remove("config");
        result.Remove("workload");
        return result.ToJsonString();
    }
}
