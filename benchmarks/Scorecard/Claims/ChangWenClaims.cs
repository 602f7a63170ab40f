using static ActorSsd.Benchmarks.Scorecard.Claims.ChangWenExperiments;
using static ActorSsd.Benchmarks.Scorecard.Claims.Comparisons;
using static ActorSsd.Benchmarks.Scorecard.Findings;
using Why = ActorSsd.Benchmarks.Scorecard.Claims.ChangWenExplanations;

namespace ActorSsd.Benchmarks.Scorecard.Claims;

/// <summary>Chang and Wen, ACM TECS 13(2s), 2014.</summary>
internal static class ChangWenClaims
{
    private const string Ftl = "ftl.type", Mode = "gc.coordination", Buffer = "buffer.size";
    private const string OneChannel = "one-channel", Idle = "channel_time.idle", Gc = "channel_time.gc";

    private static readonly string[] Modes = ["sync", "fi", "gca", "cf"], Early = ["gca", "cf"], NotFi = ["sync", "gca", "cf"];

    public static Paper Paper { get; } = new("chang-wen", TestedOnGenerators(All()))
    {
        Tables = ChangWenTables.All,
    };

    private static IEnumerable<Claim> All() =>
        [.. Channels(), .. ChannelTimes(), .. Preemption(), .. Buffers(), .. Bplru(), .. Planes(), .. RealDrive()];

    private static IEnumerable<Claim> Channels()
    {
        yield return new("Under FI with 8 MiB, the waiting falls on all channels alike", "Fig. 3", InWords, Contention,
            results => OfMost(
                results.Along("seed").Select(run => run.OfChannels("idle")).Select(idle => idle.Max() / idle.Min()),
                Show.Times,
                spread => Rules.Alike(spread, 1)).Named("most idle over least, five seeds"))
        { AtQuickSize = null };

        foreach (Workload workload in (Workload[])[Workload.Random, Workload.Desktop, Workload.WindowsTrace])
        {
            Experiment run = ChannelTime(workload);
            yield return new("GCA and CF gain from eight channels, over one", "Fig. 8", InWords, run,
                results => results.Each(Ftl, ftl => AboveOne(Early.Select(mode => Lead(ftl, mode, OneChannel)))));
            yield return new("GCA and CF beat FI", "Fig. 8", InWords, run,
                results => results.Each(Ftl, ftl => AboveOne(Early.Select(mode => Lead(ftl, mode, "fi")))));
            yield return new("FI barely gains from eight channels", "Fig. 8", InWords, run,
                results => results.Each(Ftl, ftl => NearOne(Lead(ftl, "fi", OneChannel))))
            { Explanation = Why.FiGains };
            yield return new("With FAST, CF beats GCA", "Fig. 8", InWords, run,
                results => AboveOne(Lead(results.At("fast"), "cf", "gca")))
            { AtQuickSize = Verdict.DirectionOnly };
            yield return new("With DFTL, GCA is slightly ahead of CF", "Fig. 8", InWords, run, SlightLeadOfGca)
            { Explanation = run.On(Why.CloseRace, Workload.Desktop), AtQuickSize = Verdict.DirectionOnly };
        }

        yield return new("SYNC does as one channel does", "Fig. 8", InWords, ChannelTime(Workload.Random),
            results => results.Each(Ftl, ftl => NearOne(Lead(ftl, "sync", OneChannel))))
        { AtQuickSize = Verdict.DirectionOnly };

        Experiment bursts = ChannelTime(Workload.Multimedia);
        yield return new("All four modes gain from eight channels", "Fig. 8", InWords, bursts,
            results => results.Each(Ftl, ftl => AboveOne(Modes.Select(mode => Lead(ftl, mode, OneChannel)))));
        yield return new("That gain is greater with DFTL than with FAST", "Fig. 8", InWords, bursts, results => AboveOne(
            Modes.Select(mode => Lead(results.At("dftl"), mode, OneChannel) / Lead(results.At("fast"), mode, OneChannel))))
        { Explanation = Why.SequentialDftl };
        yield return new("With FAST, CF beats GCA", "Fig. 8", InWords, bursts,
            results => AboveOne(Lead(results.At("fast"), "cf", "gca")))
        { Explanation = Why.LittleIdling };
        yield return new("With DFTL, GCA is slightly ahead of CF", "Fig. 8", InWords, bursts, SlightLeadOfGca)
        { Explanation = Why.SequentialDftl };
    }

    private static IEnumerable<Claim> ChannelTimes()
    {
        Experiment random = ChannelTime(Workload.Random), bursts = ChannelTime(Workload.Multimedia);
        yield return new("FI's channels are mostly idle", "Fig. 9", "about 80%", random,
            results => results.Each(Ftl, ftl => Shares([ftl.At("fi")[Idle]], 0.8)))
        { Explanation = Why.ShortStalls };
        yield return new("SYNC mostly collects", "Fig. 9", "nearly 90%", random,
            results => results.Each(Ftl, ftl => Shares([ftl.At("sync")[Gc]], 0.9)))
        { AtQuickSize = null };
        yield return new("GCA and CF mostly collect", "Fig. 9", "nearly 90%", random,
            results => results.Each(Ftl, ftl => Shares(Early.Select(mode => ftl.At(mode)[Gc]), 0.9)))
        { Explanation = Why.MapWrites };

        foreach (Experiment run in (Experiment[])[ChannelTime(Workload.Desktop), ChannelTime(Workload.WindowsTrace)])
        {
            yield return new("FI's channels are mostly idle", "Fig. 9", "nearly 70%", run,
                results => results.Each(Ftl, ftl => Shares([ftl.At("fi")[Idle]], 0.7)))
            { Explanation = run.On(Why.ShortStalls, Workload.WindowsTrace), AtQuickSize = Verdict.DirectionOnly };
            yield return new("GCA and CF leave them far less idle", "Fig. 9", "15% to 23%", run,
                results => results.Each(Ftl, ftl => Shares(Early.Select(mode => ftl.At(mode)[Idle]), 0.15, 0.23)))
            { Explanation = Why.OtherLocality };
            yield return new("SYNC, GCA and CF collect for half of their busy time", "Fig. 9", "nearly 50%", run,
                results => results.Each(Ftl, ftl =>
                    Shares(NotFi.Select(mode => ftl.At(mode)[Gc] / (1 - ftl.At(mode)[Idle])), 0.5)))
            { Explanation = Why.OtherLocality };
        }

        yield return new("With FAST, every mode spends time on merges", "Fig. 9", "10% to 40%", bursts,
            results => Shares(Modes.Select(mode => results.At("fast", mode)[Gc]), 0.1, 0.4))
        { AtQuickSize = Verdict.DirectionOnly };
        yield return new("With FAST, FI idles for a quarter of the time", "Fig. 9", "25% to 28%", bursts,
            results => Shares([results.At("fast", "fi")[Idle]], 0.25, 0.28))
        { Explanation = Why.AssumedFiles };
        yield return new("With FAST, GCA and CF idle less than FI", "Fig. 9", InWords, bursts,
            results => Less(Early.Select(mode => results.At("fast", mode)[Idle] / results.At("fast", "fi")[Idle])));
        yield return new("With DFTL, every mode spends very little time on GC", "Fig. 9", InWords, bursts,
            results => Negligible(Modes.Select(mode => results.At("dftl", mode)[Gc])))
        { Explanation = Why.SequentialDftl };
    }

    private static IEnumerable<Claim> Preemption()
    {
        foreach (Experiment run in Generators.Select(workload => Run("preemption", workload)))
        {
            yield return new("With FAST, preemption speeds GCA up, and cuts its idling", "Fig. 10", InWords, run, results => Join(
                AboveOne(Lead(results.At("fast"), "on", "off")).Named("IOPS"),
                AboveOne(results.At("fast", "off")[Idle] / results.At("fast", "on")[Idle]).Named("idling without it")));
            yield return new("With DFTL, preemption changes nothing", "Fig. 10", InWords, run,
                results => NearOne(Lead(results.At("dftl"), "on", "off")))
            { Explanation = run.On(Why.DftlPreemption, Workload.Random, Workload.Desktop) };
        }
    }

    private static IEnumerable<Claim> Buffers()
    {
        static IEnumerable<double> Sharing(Results results) =>
            results.At("fast").Along(Buffer).Select(size => Lead(size, "off", "on"));

        yield return new("A shared buffer beats a partitioned one, at every size", "Fig. 11", InWords,
            Partitioning(Workload.Desktop), results => AboveOne(Sharing(results)));
        yield return new("A shared buffer beats a partitioned one, at the two smaller sizes", "Fig. 11", InWords,
            Partitioning(Workload.Random), results => AboveOne(Sharing(results).Take(2)));
        yield return new("Sharing makes little difference", "Fig. 11", InWords,
            Partitioning(Workload.Multimedia), results => NearOne(Sharing(results)))
        { Explanation = Why.AssumedFiles };

        foreach (Experiment run in (Experiment[])[LeadOfCf(Workload.Random), LeadOfCf(Workload.Multimedia)])
        {
            yield return new("CF leads FI as much with a large buffer as with 32 KiB", "Fig. 13", InWords, run, results =>
            {
                double[] leads = [.. results.At("fast").Along(Buffer).Select(size => Lead(size, "cf", "fi"))];
                return new($"fast: {Show.Times(leads[0])} and {Show.Times(leads[^1])}", Rules.Alike(leads[0], leads[^1]));
            })
            { Explanation = Why.LargeBuffer };
        }

        yield return new("With FAST, CF still beats FI with 8 MiB", "Fig. 13", InWords, RepeatedLeadOfCf,
            results => AboveOne(Lead(results.Along(Buffer)[^1], "cf", "fi")))
        { Explanation = Why.LargeBuffer };

        foreach (Experiment run in (Experiment[])[LargeBuffer(Workload.Desktop), LargeBuffer(Workload.WindowsTrace)])
        {
            yield return new("GCA and CF beat FI and SYNC even with a large buffer", "Fig. 13", InWords, run,
                results => results.Each(Ftl, ftl => AboveOne(
                    from early in Early from other in Modes.Except(Early) select Lead(ftl.Along(Buffer)[^1], early, other))))
            { Explanation = Why.LargeBuffer };
        }
    }

    private static IEnumerable<Claim> Bplru()
    {
        static Results Best(Results mode) => mode.Along("variants").Skip(1).MaxBy(threshold => threshold.Iops)!;
        static IEnumerable<double> Gains(Results size) => size.Along(Mode).Select(mode => Best(mode).Iops / mode.At("fifo").Iops);
        static Results Large(Results results) => results.Along(Buffer)[^1];
        static double UnderCf(Results results, string figure) =>
            Best(Large(results).At("cf"))[figure] / Large(results).At("cf", "fifo")[figure];

        foreach (Experiment run in Generators.Select(SmallBplru))
        {
            yield return new("With 32 KiB, BPLRU does as FIFO does", "Fig. 12", InWords, run,
                results => NearOne(Gains(results.At("32KiB"))))
            { AtQuickSize = run.Workload == Workload.Desktop.Name ? null : Verdict.Holds };
        }

        Experiment[] desktops = [BplruOn(Workload.Desktop), BplruOn(Workload.WindowsTrace)];
        yield return new("With a large buffer, BPLRU still does as FIFO does", "Fig. 12", InWords,
            BplruOn(Workload.Random), results => NearOne(Gains(Large(results))));
        foreach (Experiment run in (Experiment[])[BplruOn(Workload.Multimedia), .. desktops])
        {
            yield return new("With a large buffer, BPLRU beats FIFO", "Fig. 12", InWords, run,
                results => AboveOne(Gains(Large(results))))
            { Explanation = run.On(Why.ShortRuns, Workload.Desktop) };
        }

        foreach (Experiment run in desktops)
        {
            yield return new("Under CF, it programs fewer pages", "Section 4.4.2", "-12%", run,
                results => Change(UnderCf(results, "flash.programs"), 0.88))
            { Explanation = run.On(Why.ShortRuns, Workload.Desktop) };
            yield return new("It lengthens each full merge", "Section 4.4.2", "+18% (1.47 to 1.74 blocks)", run,
                results => Change(UnderCf(results, "ftl.full_merges_per_log_block"), 1.74 / 1.47))
            { Explanation = run.On(Why.ShortRuns, Workload.Desktop) };
            yield return new("CF keeps its lead over FI under BPLRU", "Fig. 12", InWords, run,
                results => AboveOne(Best(Large(results).At("cf")).Iops / Best(Large(results).At("fi")).Iops))
            { Explanation = run.On(Why.LargeBuffer, Workload.Desktop) };
        }
    }

    private static IEnumerable<Claim> Planes()
    {
        static IEnumerable<double> OverSync(Results ftl) =>
            from size in ftl.Along(Buffer) from mode in Modes.Skip(1) select Lead(size, mode, "sync");
        static double GainOfFi(Results ftl) => ftl.At("fi").Along(Buffer)[^1].Iops / ftl.At("fi").Along(Buffer)[0].Iops;

        Experiment desktop = TwoPlanes(Workload.Desktop), random = TwoPlanes(Workload.Random);
        Experiment bursts = TwoPlanes(Workload.Multimedia);
        yield return new("With two planes and FAST, GCA and CF beat FI with 64 KiB", "Fig. 14", InWords, desktop,
            results => AboveOne(Early.Select(mode => Lead(results.At("fast", "64KiB"), mode, "fi"))))
        { AtQuickSize = null };
        yield return new("With two planes, CF is the best with the largest buffer", "Fig. 14", InWords, desktop,
            results => results.Each(Ftl, ftl =>
                AboveOne(Modes.SkipLast(1).Select(mode => Lead(ftl.Along(Buffer)[^1], "cf", mode)))))
        { Explanation = Why.CyclesHalt };
        yield return new("With two planes, CF beats GCA and FI with 64 KiB and with 32 MiB", "Fig. 14", InWords, random,
            results => results.Each(Ftl, ftl => AboveOne(
                from size in ftl.Along(Buffer) from mode in Modes[1..3] select Lead(size, "cf", mode))));
        foreach (Experiment run in (Experiment[])[desktop, random])
        {
            yield return new("With two planes, all other modes beat SYNC", "Fig. 14", InWords, run,
                results => results.Each(Ftl, ftl => AboveOne(OverSync(ftl))))
            { Explanation = run.On(Why.FiOrSync, Workload.Desktop) };
            yield return new("FI gains more from a larger buffer with DFTL than with FAST", "Fig. 14", InWords, run, results =>
            {
                (double page, double hybrid) = (GainOfFi(results.At("dftl")), GainOfFi(results.At("fast")));
                return new($"{Show.Times(page)} against {Show.Times(hybrid)}", Rules.Greater(page, hybrid));
            })
            { Explanation = Why.FastGainsMore };
        }

        yield return new("With two planes, the modes are alike with the largest buffer", "Fig. 14", InWords, bursts,
            results => results.Each(Ftl, ftl => AlikeIops(ftl.Along(Buffer)[^1].Along(Mode))))
        { Explanation = Why.MergesDiffer };
        yield return new("With two planes, FAST and 64 KiB, SYNC beats FI", "Fig. 14", InWords, bursts,
            results => AboveOne(Lead(results.At("fast", "64KiB"), "sync", "fi")))
        { AtQuickSize = null };
        yield return new("FI then idles for over half of the time", "Section 4.5", "57%", bursts,
            results => Shares([results.At("fast", "64KiB", "fi")[Idle]], 0.57))
        { AtQuickSize = Verdict.DirectionOnly };
    }

    private static IEnumerable<Claim> RealDrive()
    {
        const string Sync = "sync-no-buffer", Offset = "workload.offset";
        static Finding Iops(Results offset) => new(
            $"{Show.Count(offset.At(Sync).Iops)} and {Show.Count(offset.At("cf").Iops)}",
            Rules.All(Rules.Value(offset.At(Sync).Iops, 76), Rules.Value(offset.At("cf").Iops, 194)));

        Experiment random = Run("real-drive", Workload.Random);
        const string Simulated = "76 and 194 (their drive: 71 and 182)";
        yield return new("IOPS of SYNC without a buffer, and of CF, with aligned writes", "Table IV", Simulated, random,
            results => Iops(results.Along(Offset)[0]))
        { Explanation = Why.Alignment };
        yield return new("The same, with every address 63 sectors further on", "Table IV", Simulated, random,
            results => Iops(results.Along(Offset)[1]))
        { AtQuickSize = Verdict.DirectionOnly };

        // A stand-in's locality is assumed, so only the ratio can be compared.
        (Workload, int, int)[] columns = [(Workload.Desktop, 307, 486), (Workload.Multimedia, 121, 211)];
        foreach ((Workload workload, int sync, int cf) in columns)
        {
            double papers = (double)cf / sync;
            yield return new("CF beats SYNC without a buffer", "Table IV", $"{Show.Change(papers)} ({sync} to {cf})",
                Run("real-drive", workload),
                results => Join(results.Along(Offset).Zip(
                    ["aligned", "shifted"], (offset, name) => Change(Lead(offset, "cf", Sync), papers).Named(name))))
            { Explanation = workload == Workload.Multimedia ? Why.StandInAlignment : null };
        }
    }

    private static Finding SlightLeadOfGca(Results results) => Of(
        [Lead(results.At("dftl"), "gca", "cf")], Show.Times, lead => Rules.All(Rules.Greater(lead, 1), Rules.Alike(lead, 1)));

    private static Finding AlikeIops(IEnumerable<Results> points) =>
        new(Show.Range(points.Select(point => point.Iops), Show.Count), Rules.Alike(points.Select(point => point.Iops)));

    /// <summary>The ratio of two choices' IOPS.</summary>
    private static double Lead(Results results, string first, string second) => results.At(first).Iops / results.At(second).Iops;
}
