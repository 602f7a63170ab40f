using ActorSsd.Host.Report;
using ActorSsd.Host.Runs;
using ActorSsd.Host.Storage;
using ActorSsd.Protocol.Errors;
using Serilog;

namespace ActorSsd.Host.Sweeps;

/// <summary>
/// A sweep's <c>--out</c>: the index, summary.csv, the report and a folder for each point. Every result in it belongs to the
/// sweep in the index. Several shards may use it at once.
/// </summary>
internal sealed class SweepFolder
{
    private readonly string _option, _path;
    private readonly StoredFolder _stored;
    private readonly PreparedSweep _sweep;

    private SweepFolder(string option, StoredFolder stored, PreparedSweep sweep) =>
        (_option, _path, _stored, _sweep) = (option, stored.FullPath, stored, sweep);

    /// <summary>Takes a folder that holds no results but this sweep's. A sweep that has grown keeps what it had.</summary>
    public static SweepFolder Claim(string name, string workingDirectory, PreparedSweep sweep, ILogger log) =>
        WritableFolder.Claim("--out", name, workingDirectory, (option, path) =>
        {
            var folder = new SweepFolder(option, new StoredFolder(name, path), sweep);
            folder._stored.Claim(ReportFile.Name);
            folder.WriteIndex(log);
            return folder;
        });

    public string? Stored(SweepPoint point) => Of(point).Stored(point.Fingerprint, () => _sweep.Prepare(point));

    public void Store(SweepPoint point, RunFiles files) => Of(point).Store(files);

    public void WriteSummary() => CoverEveryPoint(() =>
        AtomicFile.Write(PathOf(SummaryCsv.FileName), replace: true, file => SummaryCsv.Write(file, _sweep, Stored)));

    public void WriteReport()
    {
        // The report should take the place of the points' memory, and not come on top of it.
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        CoverEveryPoint(() => ReportFile.WriteIn(_stored));
    }

    /// <summary>Writes a file of every stored point, whichever shard ran it.</summary>
    private void CoverEveryPoint(Action write)
    {
        // Another shard may finish meanwhile, and its fuller file must not stay replaced by this one.
        int stored;
        do
        {
            stored = FoldersWithResults().Length;
            write();
        }
        while (stored != FoldersWithResults().Length);
    }

    private ResultFolder Of(SweepPoint point) => new(_option, _path, point.Folder);

    private string PathOf(string name) => Path.Combine(_path, name);

    private string[] FoldersWithResults() =>
    [
        .. Directory.EnumerateDirectories(_path)
            .Where(folder => File.Exists(Path.Combine(folder, RunFiles.ResultName)))
            .Select(folder => Path.GetFileName(folder))
            .Order(StringComparer.Ordinal),
    ];

    private void WriteIndex(ILogger log)
    {
        // The index is written first and looked for last, so a shard that starts alongside does not seem a stranger.
        bool hasSummary = Path.Exists(PathOf(SummaryCsv.FileName));
        string[] finished = FoldersWithResults();
        string file = PathOf(SweepIndex.FileName);
        byte[]? before = Path.Exists(file) ? File.ReadAllBytes(file) : null;
        SweepIndex? old = before is null
            ? null
            : SweepIndex.Parse(before) ?? throw Taken($"a {SweepIndex.FileName} that this version cannot read");
        RefuseOtherResults(finished, straySummary: hasSummary && old is null);

        SweepIndex index = SweepIndex.Of(_sweep);
        if (old is not null && old.Build != index.Build && finished.Length > 0)
        {
            log.Warning(
                "{Option}: its results come from another build of version {Version}; if the code changed, use another folder.",
                _option,
                index.Version);
            index = index with { Build = old.Build };
        }

        byte[] bytes = index.ToBytes();
        if (before is null || !bytes.AsSpan().SequenceEqual(before))
        {
            AtomicFile.Write(file, replace: true, stream => stream.Write(bytes));
        }
    }

    private void RefuseOtherResults(string[] finished, bool straySummary)
    {
        if (Path.Exists(PathOf(RunFiles.ResultName)) || straySummary)
        {
            throw Taken(straySummary ? $"a {SummaryCsv.FileName} of something else" : "the result of a single run");
        }

        if (finished.Except(_sweep.Points.Select(point => point.Folder)).FirstOrDefault() is string stranger)
        {
            throw Taken($"results that are no points of this sweep, such as {stranger}");
        }

        foreach (SweepPoint point in _sweep.Points)
        {
            Stored(point);
        }
    }

    private BadInputException Taken(string holding) => new($"{_option}: it holds {holding}; choose another folder");
}
