using System.Text.Json.Nodes;
using ActorSsd.Experiments.Preparation;
using ActorSsd.Host.Output;
using ActorSsd.Host.Runs;
using ActorSsd.Host.Sweeps;
using ActorSsd.Protocol.Errors;

namespace ActorSsd.Host.Storage;

/// <summary>
/// The folder of one run. Its result.json is written last, so it marks the run as complete, and it is never replaced by a
/// different one.
/// </summary>
/// <param name="option">The option that messages begin with.</param>
/// <param name="root">The folder of <c>--out</c>.</param>
/// <param name="point">The folder within it, or nothing for a run alone.</param>
internal sealed class ResultFolder(string option, string root, string point = "")
{
    private readonly string _path = Path.Combine(root, point);

    private string ResultFile => Path.Combine(_path, RunFiles.ResultName);

    /// <summary>Finds out before a run alone whether its result can be stored.</summary>
    public static ResultFolder Claim(string name, string workingDirectory, PreparedRun run) =>
        WritableFolder.Claim("--out", name, workingDirectory, (option, path) =>
        {
            var folder = new ResultFolder(option, path);
            folder.Stored(new ResultDocument(run).Fingerprint, () => run);
            return Path.Exists(Path.Combine(path, SweepIndex.FileName))
                ? throw new BadInputException($"{option}: it holds a sweep; choose another folder")
                : folder;
        });

    /// <summary>The stored line, or null if there is none. That of a run with another fingerprint is bad input.</summary>
    public string? Stored(string fingerprint, Func<PreparedRun> run)
    {
        string? line = Path.Exists(ResultFile) ? File.ReadAllText(ResultFile) : null;
        string? found = line is null ? fingerprint : ResultDocument.FingerprintOf(line);
        return found == fingerprint ? line : throw Taken(found is null ? "no whole result" : Stranger(line!, run()));
    }

    public void Store(RunFiles files)
    {
        Directory.CreateDirectory(_path);
        bool held = HoldsAlready(files);
        try
        {
            // The same run may be asked for other files the second time.
            foreach ((string name, byte[] content) in files.All.OrderBy(file => file.Key == RunFiles.ResultName))
            {
                if (!(held && name == RunFiles.ResultName))
                {
                    AtomicFile.Write(
                        Path.Combine(_path, name), replace: name != RunFiles.ResultName, file => file.Write(content));
                }
            }
        }
        catch (IOException) when (!held && File.Exists(ResultFile))
        {
            // Another process got there first.
            HoldsAlready(files);
        }

        foreach (string name in files.All.Keys)
        {
            AtomicFile.RemoveLeftovers(Path.Combine(_path, name));
        }
    }

    private static string Stranger(string line, PreparedRun run)
    {
        JsonNode stored = JsonNode.Parse(line)!;
        if (stored["version"]?.ToString() is string version && version != ThisProgram.Version)
        {
            return $"a result of version {version}, and this is {ThisProgram.Version}";
        }

        // A stored trace is a block with its hash, so it never meets the path that is resolved now.
        IEnumerable<string> changes =
            from old in FlatSettings.Of(stored["config"] as JsonObject ?? [])
            join now in FlatSettings.Of(run.ResolvedSettings()) on old.Key equals now.Key
            where old.Value != now.Value
            select $"{old.Key} was {old.Value}";
        return $"the result of another experiment ({changes.FirstOrDefault("an input file, a plug-in or the build differs")})";
    }

    private bool HoldsAlready(RunFiles files) =>
        File.Exists(ResultFile) && (File.ReadAllText(ResultFile) == files.Line ? true : throw Taken("a different result"));

    private BadInputException Taken(string holding) =>
        new($"{option}: {Path.Combine(point, RunFiles.ResultName)} holds {holding}; choose another folder, or delete that file");
}
