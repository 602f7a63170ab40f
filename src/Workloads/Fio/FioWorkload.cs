using System.Collections.Immutable;
using ActorSsd.Protocol;
using ActorSsd.Protocol.Errors;
using ActorSsd.Protocol.Requests;
using ActorSsd.Workloads.Settings;
using ActorSsd.Workloads.Traces.Input;

namespace ActorSsd.Workloads.Fio;

/// <summary>A fio job file: each clone of a job is a stream, and each stonewall starts a phase.</summary>
internal sealed class FioWorkload : PreparedWorkload
{
    private readonly WorkloadSettings _settings;
    private readonly List<FioJob> _jobs = [];
    private readonly FioLayout _layout;
    private readonly WorkloadReport _report;

    public FioWorkload(string path, WorkloadSettings settings)
    {
        _settings = settings;
        using TraceSource source = TraceSource.Open(path);
        using LineReader lines = source.OpenLines();
        FioJobFile file = new(source.Path, lines);
        int clones = 0;
        foreach (FioSection section in file.Sections)
        {
            _jobs.Add(new FioJob(section));
            if ((clones += _jobs[^1].Clones) > FioJobFile.MostJobs)
            {
                throw FioJobFile.TooManyJobs(section);
            }
        }

        if (settings.Replay == ReplayMode.Saturate && _jobs.Any(job => job.IsPaced))
        {
            throw new SettingException("host.replay", "saturate contradicts the rate in the job file; remove one of them");
        }

        _layout = new FioLayout(_jobs);
        IEnumerable<string> used = file.Sections.SelectMany(section => section.Options).Select(option => option.Name).Distinct();
        ImmutableArray<string> ignored =
            [.. used.Where(name => !FioOptionCatalog.IsSupported(name)).Order(StringComparer.Ordinal)];
        _report = new WorkloadReport("fio-job")
        {
            File = Path.GetFileName(source.Path),
            Sha256 = source.ComputeSha256(),
            Fio = new FioReport(clones, ignored, file.Substitutions),
        };
    }

    public override long? RequiredBytes => _layout.RequiredBytes + _settings.OffsetBytes;

    public override BuiltWorkload Build(long capacityBytes, long seed, CancellationToken cancellation = default)
    {
        if (RequiredBytes > capacityBytes)
        {
            throw new SettingException(
                "device.capacity",
                $"is too small for the job's files; set it to auto or to at least {Wording.AtLeast(RequiredBytes.Value)}");
        }

        if (_settings.OffsetBytes >= capacityBytes)
        {
            throw new SettingException("workload.offset", $"lies beyond the drive of {ByteSize.Format(capacityBytes)}");
        }

        PlacedJob[] clones = [.. _layout.Place(_settings.OffsetBytes, capacityBytes - _settings.OffsetBytes)];
        Check(clones);
        long? knownBytes = clones.Aggregate((long?)0, (sum, clone) => sum + BytesOf(clone));
        bool runtimeMayCut = _jobs.Any(job => job.RuntimeNs is not null);
        bool flushes = _jobs.Any(job => job.Flushes != default);
        BuiltWorkload built = RunLength.Bound(_settings, Phases(clones, seed), knownBytes, _report, flushes);
        return built with
        {
            TotalBytes = runtimeMayCut ? _settings.TotalBytes : built.TotalBytes,
            Notes = [.. Notes()],
            Warnings = [.. clones.SelectMany(Warnings).Distinct(), .. built.Warnings],
        };
    }

    private static IEnumerable<string> Warnings(PlacedJob clone)
    {
        foreach (string warning in clone.Job.Warnings)
        {
            yield return warning;
        }

        if (clone.CutSizeBytes is { } cutBytes)
        {
            yield return $"{clone.Job.Section.Last("size")} passes the end of the job's file, "
                + $"and is cut to {ByteSize.Format(cutBytes)}";
        }

        if (clone.RewritesInOrder)
        {
            yield return "as in fio, each pass writes in the same random order, which spares GC much copying; "
                + (clone.Job.Order == RandomOrder.Lfsr ? "without lfsr, " : "") + "randrepeat=0 draws a new one";
        }
    }

    private static void Check(PlacedJob[] clones)
    {
        long mappedSlots = 0;
        foreach (PlacedJob clone in clones)
        {
            FioSection section = clone.Job.Section;
            if ((mappedSlots += FioSource.MappedSlots(clone)) > MappedWalk.MostSlots)
            {
                throw section.Fault("too many blocks to cover without repeats in several sizes; add norandommap");
            }

            long regionBytes = clone.RegionBytes;
            if (clone.Job.Directions.Any(direction => direction.Zones.Sum(zone => zone.Size.Of(regionBytes)) > regionBytes))
            {
                throw section.Last("random_distribution")!.Fault($"the zones pass the job's {ByteSize.Format(regionBytes)}");
            }
        }
    }

    // Null where the time, or chance among several sizes, decides.
    private static long? BytesOf(PlacedJob clone)
    {
        long size = clone.Job.Directions[0].SmallestBytes;
        bool oneSize = clone.Job.Directions.All(each => each.SmallestBytes == size && each.LargestBytes == size);
        return oneSize && clone.LimitBytes is { } limit
            ? Math.Min(Alignment.Up(limit, size) / size, clone.LimitRequests ?? long.MaxValue) * size
            : null;
    }

    private static ImmutableArray<WorkloadPhase> Phases(PlacedJob[] clones, long seed)
    {
        List<(List<RequestStream> Jobs, List<RequestStream> LastFlushes)> phases = [];
        foreach ((int index, PlacedJob clone) in clones.Index())
        {
            FioJob job = clone.Job;
            if (index == 0 || (job.WaitsForEarlierJobs && job != clones[index - 1].Job))
            {
                phases.Add(([], []));
            }

            long jobSeed = seed ^ (long)SeededRandom.Mix((ulong)job.Seed);
            phases[^1].Jobs.Add(new RequestStream(Open, job.QueueDepth, job.IsPaced) { TimeLimitNs = job.RuntimeNs });
            if (clone.FlushesAfterPhase)
            {
                phases[^1].LastFlushes.Add(new RequestStream(() => new ListedRequests([HostRequest.Flush()]), 1, Timed: false));
            }

            IRequestSource Open() => new FioSource(clone, SeededRandom.ForPart(jobSeed, RandomPart.FioJob, index));
        }

        return
        [
            .. phases.SelectMany(phase => new[] { phase.Jobs, phase.LastFlushes })
                .Where(streams => streams.Count > 0)
                .Select(streams => new WorkloadPhase([.. streams])),
        ];
    }

    private IEnumerable<string> Notes()
    {
        if (!_report.Fio!.IgnoredOptions.IsEmpty)
        {
            yield return $"fio options with no effect on a simulated drive: {string.Join(", ", _report.Fio.IgnoredOptions)}";
        }

        if (_layout.RequiredBytes is null)
        {
            yield return "the job's file is the whole drive, whose size device.capacity sets";
        }
        else if (_layout.Files > 1)
        {
            yield return $"the jobs use {Wording.Count(_layout.Files, "file")}, which lie side by side on the drive";
        }
    }
}
