using System.IO.Compression;
using ActorSsd.Experiments.Basics;
using ActorSsd.Protocol.Errors;
using ZstdSharp;

namespace ActorSsd.Host.Storage;

/// <summary>A converted trace or an imported experiment. It appears whole or not at all, and never replaces its input.</summary>
internal sealed class OutputFile
{
    public const string ForceFlag = "--force";

    private readonly string _name, _path;
    private readonly bool _replace;

    private OutputFile(string name, string path, bool replace) => (_name, _path, _replace) = (name, path, replace);

    public string Folder => Path.GetDirectoryName(_path)!;

    /// <summary>Refuses what can be refused before the long work starts.</summary>
    public static OutputFile Claim(string name, string workingDirectory, Func<string, bool> isInput, bool replace)
    {
        string path = FilePaths.Resolve(name, workingDirectory);
        string? fault = path switch
        {
            _ when Directory.Exists(path) => "it is a folder, not a file",
            _ when !Directory.Exists(Path.GetDirectoryName(path)) => "its folder does not exist",
            _ when Path.GetDirectoryName(path) is "/dev" or "/dev/fd" => "it is a device; use - for standard output",
            _ when !File.Exists(path) => null,
            _ when isInput(path) => "it is the input, or a copy of it; choose another name",
            _ => replace ? null : $"it exists; choose another name, or replace it with {ForceFlag}",
        };
        return fault is null ? new OutputFile(name, path, replace) : throw new BadInputException($"{name}: {fault}");
    }

    public void Store(Action<TextWriter> write)
    {
        void Pack(Stream file)
        {
            using Stream? packer = Packer(file);
            using var text = new StreamWriter(packer ?? file, bufferSize: 1 << 16, leaveOpen: packer is null);
            write(text);
        }

        AtomicFile.Write(_path, _replace, Pack, Create);
    }

    private FileStream Create(string path)
    {
        try
        {
            return new FileStream(path, FileMode.CreateNew, FileAccess.Write);
        }
        catch (Exception failure) when (FilePaths.IsFileFailure(failure))
        {
            throw WritableFolder.CannotWrite(_name, failure);
        }
    }

    private Stream? Packer(Stream file) => Path.GetExtension(_path).ToLowerInvariant() switch
    {
        ".gz" => new GZipStream(file, CompressionLevel.Optimal, leaveOpen: true),
        ".zst" or ".zstd" => new CompressionStream(file, leaveOpen: true),
        _ => null,
    };
}
