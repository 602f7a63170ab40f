using System.Collections.Concurrent;
using System.Security.Cryptography;
using ActorSsd.Experiments.Basics;
using ActorSsd.Host.Runs;
using ActorSsd.Host.Storage;
using Serilog;

namespace ActorSsd.Host.Cluster;

/// <summary>
/// The traces and job files that a worker has received. Each is checked against its hash once in every process, and fetched again
/// if it differs. Workers may share a cache.
/// </summary>
internal sealed class InputCache(string root, ILogger log)
{
    private readonly ConcurrentDictionary<string, Lazy<string>> _paths = [];

    /// <summary>
    /// The path of the input here. <paramref name="fetch"/> gives the bytes of the n-th file from an offset on.
    /// </summary>
    public string PathOf(Input input, Func<int, long, byte[]> fetch)
    {
        string[] names = [.. input.Files.Select(file => file.Name)];
        if (!names.Contains(input.Name) || !names.All(IsFileName))
        {
            throw new UnfinishedException($"the coordinator's trace {input.Name} has a name that no file here can have");
        }

        // The folder's name is computed here. The files keep theirs, which a result records and a capture is found by.
        string folder = Path.Combine(root, Digest.Of([input.Sha256, .. names])[..32]);
        return Path.Combine(_paths.GetOrAdd(folder, new Lazy<string>(() => Fill(folder, input, fetch))).Value, input.Name);
    }

    private static bool IsFileName(string name) =>
        name.Trim('.', ' ') != "" && name.IndexOfAny([.. Path.GetInvalidFileNameChars(), '/', '\\']) < 0;

    private static bool Holds(string[] paths, string sha256)
    {
        using var hash = SHA256.Create();
        using var sink = new CryptoStream(Stream.Null, hash, CryptoStreamMode.Write);
        foreach (string path in paths.Where(File.Exists))
        {
            using FileStream file = File.OpenRead(path);
            file.CopyTo(sink);
        }

        sink.FlushFinalBlock();
        return Convert.ToHexStringLower(hash.Hash!) == sha256;
    }

    private static void Receive(Stream target, InputFile file, Func<long, byte[]> fetch)
    {
        for (long offset = 0; offset < file.Length;)
        {
            byte[] chunk = fetch(offset);
            target.Write(
                chunk.Length > 0 ? chunk : throw new UnfinishedException($"the coordinator can no longer read {file.Name}"));
            offset += chunk.Length;
        }
    }

    private string Fill(string folder, Input input, Func<int, long, byte[]> fetch)
    {
        string[] paths = [.. input.Files.Select(file => Path.Combine(folder, file.Name))];
        if (Holds(paths, input.Sha256))
        {
            return folder;
        }

        log.Information("receiving {Name} ({Size})", input.Name, Figures.Bytes(input.Files.Sum(file => file.Length)));
        Directory.CreateDirectory(folder);
        foreach ((int index, InputFile file) in input.Files.Index())
        {
            try
            {
                AtomicFile.Write(paths[index], replace: true, target => Receive(target, file, offset => fetch(index, offset)));
            }
            catch (FileNotFoundException) when (File.Exists(paths[index]))
            {
                // Another worker got there first, and took our unfinished copy for a leftover.
            }

            AtomicFile.RemoveLeftovers(paths[index]);
        }

        if (!Holds(paths, input.Sha256))
        {
            Array.ForEach(paths, File.Delete);
            throw new UnfinishedException($"{input.Name} does not match its hash; has it changed since the sweep began?");
        }

        return folder;
    }
}
