using ActorSsd.Firmware.Drives;
using Xunit.Abstractions;

namespace ActorSsd.Actors.Tests.Whole;

/// <summary>
/// No combination of schemes loses data, stalls or breaks a rule of the flash, in whatever order an instant's messages arrive.
/// ACTORSSD_ALL_COMBINATIONS=1 runs every allowed combination of schemes in place of every pair.
/// </summary>
public class ConformanceTests(ITestOutputHelper output)
{
    private static readonly Combinations Drives = new();

    // Many choices matter only under lines and zones, so those have drives of their own.
    private static readonly Combinations LineDrives = new(ftl: "lines"), ZonedDrives = new(ftl: "zoned");

    private static readonly string[] Names = [.. Drives.EveryValue()];

    public static IEnumerable<object[]> Cases => Seeded(
    [
        .. Names,
        .. LineDrives.EveryValue().Where((_, at) => at % 4 == 0),
        .. ZonedDrives.EveryValue().Where((_, at) => at % 6 == 0),
    ]);

    public static IEnumerable<object[]> Pairs => Seeded(Environment.GetEnvironmentVariable("ACTORSSD_ALL_COMBINATIONS") is null
        ? [.. Drives.EveryPair(), .. LineDrives.EveryPair(), .. ZonedDrives.EveryValue()]
        : [.. Drives.All()]);

    [Fact]
    public void Every_scheme_takes_part() => Assert.All(
        SchemeCatalog.Under(SchemeCatalog.Ftls).Select(ftl => $"ftl={ftl.Name} ").Concat(
            SchemeCatalog.Under(SchemeCatalog.Policies).Select(policy => $"policy={policy.Name} ")),
        scheme => Assert.Contains(Names, name => name.Contains(scheme)));

    [Theory]
    [MemberData(nameof(Cases), DisableDiscoveryEnumeration = true)]
    public void It_keeps_the_invariants(string combination, int seed)
    {
        SimulationSettings settings = Drives.SettingsOf(combination);
        output.WriteLine(combination);
        Invariants invariants = new(settings, seed);
        (Schedule schedule, bool shuffled) = (null, false);

        RunResult result = invariants.CheckRun(simulation => (schedule, shuffled) =
            (new(simulation.Observe(EventKinds.Flash)), simulation.ShuffleSeed is not null));

        bool bufferHoldsAll = result.Drive.BufferSlots * result.Drive.LanePageBytes >= result.Drive.CapacityBytes;
        Assert.InRange(result.Flash.Erases, bufferHoldsAll ? 0 : 1, long.MaxValue);
        if (settings.Device.Suspension == Suspension.Off)
        {
            AssertFiguresMatch(settings.Device, result, schedule, invariants.Requests[0].ArrivalNs);

            // Shuffling breaks ties for a shared bus differently on each channel.
            bool inStep = !shuffled || !settings.Device.Timing.UsesBus || settings.Device.DiesPerChannel == 1;
            AssertPlanesAgree(settings.Device, schedule, sync: settings.Gc.Coordination == Mode.Sync && inStep);
        }
    }

    [Theory]
    [MemberData(nameof(Cases), DisableDiscoveryEnumeration = true)]
    public void Neither_batching_nor_verification_nor_an_observer_changes_a_result(string combination, int seed)
    {
        output.WriteLine(combination);
        new Invariants(Drives.SettingsOf(combination), seed).CheckRepeat();
    }

    [Fact]
    public void Nor_does_it_decide_a_tie_for_the_bus_in_early_gc_that_cannot_be_preempted() =>
        Neither_batching_nor_verification_nor_an_observer_changes_a_result(
            "ftl=page policy=lirs mode=gca scheduler=anticipatory striping=Dynamic cache-reads=off queue-aware=on "
            + "flush=Auto partitioned=off slots=70 drain=off preemption=off spare=least start=Filled fill=55 shape=2x2x1 "
            + "order=PlaneDieChannel planes=Auto bus=slow cells=tlc reads=in-order victim=random write-point=shared "
            + "wear=static background=0 host=direct ftl-rules=other controller=one-core read-ahead=9 link-overhead=on "
            + "suspension-limit=0 cache-commands=off retries=on pacing=off eager=auto unit=page line=1 slc=off "
            + "placement=named-groups parity=on zone=lines zone-rules=other absorb=on delay=1500 start-below=2",
            seed: 867);

    [Fact]
    public void Nor_does_a_read_back_let_background_gc_start_as_the_window_closes() =>
        Neither_batching_nor_verification_nor_an_observer_changes_a_result(
            "ftl=page policy=ref mode=rotating scheduler=cfq striping=Static cache-reads=off queue-aware=on flush=Auto "
            + "partitioned=off slots=70 drain=off preemption=on spare=least start=Filled fill=100 shape=2x1x2 "
            + "order=ChannelDiePlane planes=Independent bus=free cells=slc reads=Both victim=greedy write-point=own "
            + "wear=off background=5 host=direct ftl-rules=other controller=one-core read-ahead=0 link-overhead=on "
            + "suspension-limit=0 cache-commands=on retries=off pacing=off eager=off unit=quarter line=all slc=dynamic "
            + "placement=one-point parity=on zone=part zone-rules=default absorb=on delay=0 start-below=4",
            seed: 2695);

    [Fact]
    public void The_host_leaves_a_fold_its_room_so_that_gc_still_has_a_line() => Both_hold_for_every_pair_of_choices(
        "ftl=lines policy=cflru mode=deferred scheduler=deadline striping=Static cache-reads=off queue-aware=on flush=Parallel "
        + "partitioned=off slots=1 drain=on preemption=off spare=ample start=Steady fill=100 shape=2x2x1 order=ChannelDiePlane "
        + "planes=Ganged bus=copyback cells=tlc reads=Program victim=random write-point=shared wear=static background=0 "
        + "host=narrow ftl-rules=other controller=off read-ahead=1 link-overhead=off suspension-limit=unlimited "
        + "cache-commands=on retries=on pacing=off eager=auto unit=quarter line=all slc=fixed placement=one-point parity=off "
        + "zone=part zone-rules=other absorb=on delay=0 start-below=2",
        seed: 14349);

    [Fact]
    public void They_hold_where_the_buffer_holds_the_whole_drive_and_nothing_is_erased() => Both_hold_for_every_pair_of_choices(
        "ftl=zoned policy=arc mode=rotating scheduler=deadline striping=Static cache-reads=off queue-aware=off flush=Parallel "
        + "partitioned=off slots=70 drain=on preemption=on spare=ample start=Empty fill=55 shape=2x2x1 order=ChannelDiePlane "
        + "planes=Independent bus=slow cells=tlc reads=first victim=fifo write-point=shared wear=dynamic background=5 "
        + "host=direct ftl-rules=other controller=one-core read-ahead=1 link-overhead=on suspension-limit=0 cache-commands=on "
        + "retries=on pacing=on eager=off unit=page line=1 slc=fixed-fold placement=one-point parity=on zone=line "
        + "zone-rules=default absorb=on delay=10 start-below=4",
        seed: 15094);

    [Fact]
    public void They_hold_where_deadline_merges()
    {
        string[] combinations = [.. Names.Where(name => name.Contains("scheduler=deadline")).Take(5)];

        Assert.NotEmpty(combinations);
        Assert.All(combinations, (combination, seed) =>
            new Invariants(Drives.SettingsOf(combination).With("host.deadline.merge", true), seed).CheckRun());
    }

    [Theory]
    [Trait("Category", "Long")]
    [MemberData(nameof(Pairs), DisableDiscoveryEnumeration = true)]
    public void Both_hold_for_every_pair_of_choices(string combination, int seed)
    {
        It_keeps_the_invariants(combination, seed);
        Neither_batching_nor_verification_nor_an_observer_changes_a_result(combination, seed);
    }

    private static IEnumerable<object[]> Seeded(string[] names) => names.Select((name, seed) => new object[] { name, seed });

    private static void AssertFiguresMatch(DeviceSettings device, RunResult result, Schedule schedule, long openedNs)
    {
        long closedNs = openedNs + (long)Math.Round(result.Host.ElapsedSeconds * 1e9);
        Schedule.Entry[] ended = [.. schedule.Entries.Where(entry => entry.EndNs > openedNs && entry.EndNs <= closedNs)];
        long Count(OperationKind kind) => ended.Count(entry => entry.Operation.Kind == kind);
        FlashFigures flash = result.Flash;
        Assert.Equal(Count(OperationKind.Read), flash.Reads);
        Assert.Equal(Count(OperationKind.Erase), flash.Erases);
        Assert.Equal(Count(OperationKind.Program), flash.Programs);
        Assert.Equal(
            flash.Programs, flash.HostPrograms + flash.GcCopies + flash.PaddingPrograms + flash.TranslationPrograms
                + flash.WearMoves + flash.FoldPrograms + flash.ParityPrograms);

        double planesNs = device.Channels * device.DiesPerChannel * device.PlanesPerDie * (double)(closedNs - openedNs);
        double arrayNs =
            schedule.Entries.Sum(entry => Math.Max(0, Math.Min(entry.EndNs, closedNs) - Math.Max(entry.StartNs, openedNs)));
        Assert.InRange(
            result.ChannelTime.Idle.Value,
            device.Timing.UsesBus ? 0 : 1 - (arrayNs / planesNs) - 1e-9,
            1 - (arrayNs / planesNs) + 1e-9);
    }

    // The planes of a die always do the same kind of operation, and under SYNC that die of every channel does the very same.
    private static void AssertPlanesAgree(DeviceSettings device, Schedule schedule, bool sync)
    {
        bool Agree(FlashOperation one, FlashOperation other) => sync ? one == other : one.Kind == other.Kind
            && (!device.SamePageOffset || one.Kind == OperationKind.Erase
                || (one.Address - other.Address) % device.PagesPerBlock == 0);
        foreach (var die in schedule.Entries.GroupBy(
            entry => (sync ? "" : entry.Plane[..9], (entry.Plane[^1] - '0') / device.PlanesPerDie)))
        {
            Schedule.Entry[] entries = [.. die.OrderBy(entry => entry.StartNs)];
            Assert.DoesNotContain(entries.Zip(entries.Skip(1)), pair => pair.Second.StartNs < pair.First.EndNs
                && (pair.First.StartNs != pair.Second.StartNs || !Agree(pair.First.Operation, pair.Second.Operation)));
        }
    }
}
