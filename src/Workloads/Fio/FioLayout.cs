using System.Collections.Immutable;
using ActorSsd.Protocol;
using ActorSsd.Workloads.Settings;

namespace ActorSsd.Workloads.Fio;

/// <summary>One clone of a job, and the part of the drive that it works in.</summary>
internal sealed record PlacedJob(FioJob Job, long StartBytes, long RegionBytes)
{
    /// <summary>The job ends with the request that reaches this; null if only its runtime ends it.</summary>
    public long? LimitBytes { get; init; }

    /// <summary>After this many bytes the job makes the same random draws again; null if it never does.</summary>
    public long? CycleBytes { get; init; }

    /// <summary>What its file leaves of the job's <c>size</c> in bytes; null if all of it.</summary>
    public long? CutSizeBytes { get; init; }

    /// <summary>Whether the job comes to write its blocks a second time in the order of the first.</summary>
    public bool RewritesInOrder =>
        Job.Writes && (LimitBytes ?? long.MaxValue) > (Job.Order == RandomOrder.Lfsr ? RegionBytes : CycleBytes);

    /// <summary>A stream issues nothing once its runtime is over, so its last flush needs a phase of its own.</summary>
    public bool FlushesAfterPhase => Job is { Flushes.AtEnd: true, RuntimeNs: not null };

    public long? LimitRequests => Job.IsTimeBased ? null : Job.RequestsPerLoop * Job.Loops;
}

/// <summary>
/// Where the jobs' files lie: side by side in order of first mention, each in one piece that starts on a MiB. Jobs that name
/// the same file share it, and without a name every clone has its own, as in fio. A file whose size no job gives is the drive.
/// </summary>
internal sealed class FioLayout
{
    private readonly ImmutableArray<Clone> _clones;
    private readonly Dictionary<FileKey, (long Start, long? Bytes)> _files = [];

    public FioLayout(IEnumerable<FioJob> jobs)
    {
        _clones = [.. jobs.SelectMany(job => Enumerable.Range(0, job.Clones).Select(number => new Clone(job, number)))];
        IGrouping<FileKey, Clone>[] files = [.. _clones.GroupBy(clone => clone.File)];
        long end = 0;
        foreach (IGrouping<FileKey, Clone> file in files)
        {
            Clone? open = file.FirstOrDefault(clone => clone.KnownEnd is null);
            long? bytes = open is not null && file.Key.IsDevice ? null : file.Max(clone => clone.KnownEnd);
            if (bytes is null && files.Length > 1)
            {
                throw open!.Job.Section.Fault(
                    "a file without a size in bytes is the whole drive, but there are other files; "
                        + "set size, or one filename for all");
            }

            long start = Alignment.Up(end, ByteSize.MiB);
            _files[file.Key] = (start, bytes);
            end = start + (bytes ?? 0);
            if (end > WorkloadSettings.MostBytes)
            {
                throw file.First().Job.Section.Fault($"the files take more than {ByteSize.Format(WorkloadSettings.MostBytes)}");
            }
        }

        RequiredBytes = end == 0 ? null : end;
    }

    /// <summary>Null if the one file is as large as the drive.</summary>
    public long? RequiredBytes { get; }

    public int Files => _files.Count;

    /// <summary>Places every clone, in order, in the given part of the drive, which holds <see cref="RequiredBytes"/>.</summary>
    public IEnumerable<PlacedJob> Place(long startBytes, long roomBytes) => _clones.Select(clone =>
        clone.Place(startBytes + _files[clone.File].Start, _files[clone.File].Bytes ?? roomBytes));

    private sealed record FileKey(string Directory, string Name, int? CloneNumber)
    {
        public bool IsDevice =>
            Name.StartsWith("/dev/", StringComparison.Ordinal) || Name.StartsWith(@"\\.\", StringComparison.Ordinal);
    }

    private sealed record Clone(FioJob Job, int Number)
    {
        public FileKey File { get; } = new(Job.Directory, Job.FileName ?? Job.Section.Name, Job.FileName is null ? Number : null);

        /// <summary>How large the file has to be; null if this job takes it as it finds it.</summary>
        public long? KnownEnd => Job.FileBytes
            ?? (Job is { Size.IsShare: false, Offset: not { IsShare: true }, OffsetIncrement: not { IsShare: true } }
                ? OffsetIn(0) + Job.Size.Value.Of(0)
                : null);

        public PlacedJob Place(long fileStart, long fileBytes)
        {
            fileBytes = Job.FileBytes ?? fileBytes;
            long offset = OffsetIn(fileBytes);
            long sizeBytes = Math.Min(Job.Size?.Of(fileBytes) ?? long.MaxValue, fileBytes - offset);

            // Beside filesize, a size in bytes only says how much to transfer.
            long regionBytes = Job.FileBytes is null || Job.Size is { IsShare: true } ? sizeBytes : fileBytes - offset;
            long largestBytes = Job.Directions.Max(direction => direction.LargestBytes);
            if (sizeBytes < largestBytes)
            {
                throw Job.Section.Fault(
                    $"size and offset leave {ByteSize.Format(Math.Max(0, sizeBytes))} of a file of {ByteSize.Format(fileBytes)}, "
                    + $"less than a block of {ByteSize.Format(largestBytes)}");
            }

            long loopBytes = Math.Max(1, Job.IoSize?.Of(sizeBytes) ?? Alignment.Down(sizeBytes, SmallestBytes));
            if (loopBytes > regionBytes && Job is { Loops: > 1, IsTimeBased: false })
            {
                throw Job.Section.Fault("fio may cut each of the loops short of an io_size above size; use only one of the two");
            }

            return Job.IsTimeBased || loopBytes <= WorkloadSettings.MostBytes / Job.Loops
                ? new(Job, fileStart + offset, regionBytes)
                {
                    LimitBytes = Job.IsTimeBased ? null : loopBytes * Job.Loops,
                    CycleBytes = CycleBytes(regionBytes, sizeBytes, loopBytes),
                    CutSizeBytes = Job.Size is { IsShare: false } size && size.Value > sizeBytes ? sizeBytes : null,
                }
                : throw Job.Section.Fault($"the loops come to more than {ByteSize.Format(WorkloadSettings.MostBytes)}");
        }

        private long SmallestBytes => Job.Directions.Min(direction => direction.SmallestBytes);

        // fio seeds itself again whenever it leaves do_io (backend.c) and goes on. It leaves when the random map is full, and
        // without a map once an engine has queued the job's size, or for writes its io_size if that is larger.
        private long? CycleBytes(long regionBytes, long sizeBytes, long loopBytes) => Job switch
        {
            { SeedsEachPassAlike: false } or { Order: RandomOrder.Lfsr } or { Directions: [{ ZipfTheta: not null }, ..] } => null,
            { Order: RandomOrder.Mapped } => Alignment.Down(regionBytes, SmallestBytes),
            { Queues: true } => Math.Max(sizeBytes, Job.Writes ? loopBytes : 0),
            _ => null,
        };

        private long OffsetIn(long fileBytes)
        {
            long offset = (Job.Offset?.Of(fileBytes) ?? 0) + (Number * (Job.OffsetIncrement?.Of(fileBytes) ?? 0));
            bool aligns = Job is { Offset.IsShare: true } or { OffsetIncrement.IsShare: true };
            return aligns ? Alignment.Up(offset, SmallestBytes) : offset;
        }
    }
}
