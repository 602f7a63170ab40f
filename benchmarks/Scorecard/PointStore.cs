using System.Text;
using ActorSsd.Experiments.Basics;
using ActorSsd.Host.Insight.Results;
using ActorSsd.Host.Storage;
using ActorSsd.Host.Sweeps;

namespace ActorSsd.Benchmarks.Scorecard;

/// <summary>Finished points under the fingerprint of their settings, so that sweeps which share a point run it once.</summary>
internal sealed class PointStore(string folder, bool withHistory)
{
    private const string BuildName = "build.txt";

    public string FolderOf(SweepPoint point) => Path.Combine(folder, point.Fingerprint);

    public bool Has(SweepPoint point) =>
        File.Exists(FileOf(point, RunFiles.ResultName)) && (!withHistory || File.Exists(FileOf(point, RunInsight.FileName)));

    public bool IsOfAnotherBuild(SweepPoint point) => File.ReadAllText(FileOf(point, BuildName)) != ThisProgram.Build;

    public void Add(SweepPoint point, RunFiles files)
    {
        Directory.CreateDirectory(FolderOf(point));

        // The result comes last, since it marks the point as finished.
        foreach ((string name, byte[] content) in files.With(BuildName, Encoding.UTF8.GetBytes(ThisProgram.Build)).All
            .OrderBy(file => file.Key == RunFiles.ResultName))
        {
            AtomicFile.Write(FileOf(point, name), replace: true, file => file.Write(content));
        }
    }

    private string FileOf(SweepPoint point, string name) => Path.Combine(FolderOf(point), name);
}
