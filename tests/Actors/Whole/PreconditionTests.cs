using ActorSsd.Firmware.Drives;

namespace ActorSsd.Actors.Tests.Whole;

public class PreconditionTests
{
    private const int Pages = 32;
    private const int Blocks = 500;

    public static IEnumerable<object[]> FtlsAndFills =>
        from ftl in SchemeCatalog.LaneFtls
        from percent in new[] { 1, 50, 100 }
        select new object[] { ftl.Name, percent };

    [Theory]
    [InlineData("Empty", 0, 56)]
    [InlineData("Filled", 24, 32)]
    public void A_drive_that_is_not_aged_has_no_invalid_page(string start, int valid, int free)
    {
        SimulationSettings drive =
            Drive().With(device => device with { Precondition = Enum.Parse<Precondition>(start), Fill = 0.75m });

        RunResult result = Simulate(drive, ReadOf(0, pages: 32));

        Assert.Equal(new PreconditionFigures(valid, InvalidPages: 0, free), result.Precondition);
        Assert.Equal((valid, 32 - valid), (result.Flash.Reads, result.Buffer.UnwrittenReads));
    }

    [Theory]
    [MemberData(nameof(FtlsAndFills))]
    public void Every_ftl_reaches_a_steady_state_at_any_fill_with_its_data_and_in_no_time(string ftl, int percent)
    {
        SimulationSettings drive =
            Aged(ftl, blocks: 100).With(device => device with { Fill = percent / 100m }) with { Verify = true };

        RunResult result = Simulate(drive, ReadOf(0, pages: 100 * Pages));

        // DFTL's 3,200 entries fill 7 translation pages.
        Assert.Equal((percent * Pages) + (ftl == "dftl" ? 7 : 0), result.Precondition.ValidPages);
        Assert.InRange(result.Precondition.InvalidPages, 1, long.MaxValue);
        Assert.InRange(result.Precondition.FreePages, Pages, long.MaxValue);
        Assert.Equal((0, 0, 0), (result.Flash.Erases, result.Wear.MaxErases, result.Gc.MandatoryRuns));
        Assert.Equal((100 - percent) * Pages, result.Buffer.UnwrittenReads);
    }

    [Theory]
    [InlineData("page")]
    [InlineData("dftl")]
    [InlineData("fast")]
    public void Steady_amplifies_from_the_first_write_as_a_long_warm_up_does(string ftl)
    {
        static double Amplification(SimulationSettings drive, int warmUpPages)
        {
            Random random = new(1);
            WorkloadPlan plan =
                Plan(Enumerable.Range(0, warmUpPages + (Blocks * Pages / 2)).Select(_ => WriteOf(random.Next(Blocks * Pages))));
            return new Simulation(
                drive, plan with { WarmUpBytes = (long)warmUpPages * Page }).Run().Flash.WriteAmplification.Value;
        }

        SimulationSettings aged = Aged(ftl, Blocks);
        double warmedUp =
            Amplification(aged.With(device => device with { Precondition = Precondition.Filled }), 3 * Blocks * Pages);

        Assert.InRange(Amplification(aged, warmUpPages: 0) / warmedUp, 0.97, 1.03);
    }

    [Fact]
    public void A_lane_that_is_large_enough_to_be_computed_has_its_data_where_the_map_says()
    {
        const int blocks = Firmware.Ftls.SteadyState.LeastComputedPages / Pages;
        Random random = new(1);

        RunResult result = Simulate(
            Aged("page", blocks) with { Verify = true },
            [.. Enumerable.Range(0, 2000).Select(index =>
                (index % 2 == 0 ? WriteOf(random.Next(blocks * Pages)) : ReadOf(index)))]);

        Assert.Equal(blocks * Pages, result.Precondition.ValidPages);
        Assert.InRange(result.Flash.GcCopies, 1000, long.MaxValue);
    }

    [Fact]
    public void Lanes_that_are_computed_at_once_end_as_they_do_in_turn()
    {
        const int Dies = 5, blocks = Dies * Firmware.Ftls.SteadyState.LeastComputedPages / Pages;
        SimulationSettings drive = Aged("page", blocks).With(device => device with { DiesPerChannel = Dies, Fill = 0.5m });
        HostRequest write = WriteOf(0, pages: 20 * Dies);

        RunResult inTurn = Simulate(drive with { WithoutBatching = true }, write), atOnce = Simulate(drive, write);

        Assert.Equal((inTurn.Precondition, inTurn.Flash, inTurn.Host), (atOnce.Precondition, atOnce.Flash, atOnce.Host));
    }

    [Fact]
    public void Aged_lanes_reach_their_first_gc_at_different_times()
    {
        SimulationSettings drive = Aged("page", blocks: 16 * 50).With(device => device with { Channels = 16 });
        Simulation simulation = new(drive, Plan([WriteOf(0, pages: 16 * Pages)]));
        List<GcStarted> starts = [];
        simulation.Observe(EventKinds.Gc).Subscribe(observed => starts.AddRange(new[] { observed }.OfType<GcStarted>()));
        simulation.Run();

        // A victim frees some five pages, so a lane has up to so many writes before it collects.
        long[] writesBefore = [.. starts.DistinctBy(start => start.Lane).Select(start => start.TimeNs / ProgramNs).Distinct()];
        Assert.Superset(new HashSet<long> { 0, 1, 2, 3 }, writesBefore.ToHashSet());
    }

    // DFTL is left out: filled, it starts with an empty cache, and written, with a full one.
    [Theory]
    [InlineData("page")]
    [InlineData("block")]
    [InlineData("bast")]
    [InlineData("fast")]
    [InlineData("last")]
    public void Filled_does_what_a_drive_that_was_written_in_order_does(string ftl)
    {
        const int Size = 100;
        (FlashFigures, HostFigures) After(Precondition start, IEnumerable<HostRequest> fill, long fillBytes)
        {
            Random random = new(1);
            HostRequest[] requests =
            [
                .. fill,
                .. Enumerable.Range(0, 2 * Size * Pages)
                    .Select(index => index % 4 == 3 ? ReadOf(random.Next(Size * Pages)) : WriteOf(random.Next(Size * Pages))),
            ];
            SimulationSettings drive = Aged(ftl, Size).With(device => device with { Precondition = start });
            RunResult result = new Simulation(drive, Plan(requests) with { WarmUpBytes = fillBytes }).Run();
            return (result.Flash, result.Host);
        }

        (FlashFigures Flash, HostFigures) written = After(
            Precondition.Empty, Enumerable.Range(0, Size).Select(block => WriteOf(block * Pages, Pages)), Size * Pages * Page);

        Assert.InRange(written.Flash.Erases, Size, long.MaxValue);
        Assert.Equal(written, After(Precondition.Filled, [], 0));
    }

    private static SimulationSettings Aged(string ftl, int blocks) =>
        Drive(ftl: ftl, channels: 1, slots: 0).With(device => device with
        {
            CapacityBytes = blocks * Pages * Page,
            PagesPerBlock = Pages,
            OverProvisioning = 0.1m,
            Precondition = Precondition.Steady,
        });
}
