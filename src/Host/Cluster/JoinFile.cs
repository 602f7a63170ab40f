using System.Net;
using System.Reactive.Disposables;
using System.Security.AccessControl;
using System.Security.Cryptography;
using System.Security.Principal;
using System.Text;
using ActorSsd.Experiments.Basics;
using ActorSsd.Host.Storage;
using ActorSsd.Protocol.Errors;
using Serilog;

namespace ActorSsd.Host.Cluster;

/// <summary>
/// All that a worker needs: a line that names the format, a line with the coordinator's address, and the cluster's key.
/// </summary>
internal sealed class JoinFile(string name, string workingDirectory)
{
    public const string DefaultName = "actorssd.join";

    private const string Heading = "actorssd join file 1";
    private const int MostLetters = 16 * 1024;
    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite;
    private const UnixFileMode OthersRead = UnixFileMode.GroupRead | UnixFileMode.OtherRead;

    private readonly string _path = FilePaths.Resolve(name, workingDirectory);

    public string Name => name;

    public (IPEndPoint Coordinator, ClusterKey Key) Read(ILogger log)
    {
        try
        {
            string[] parts = Text(FileShare.ReadWrite).ReplaceLineEndings("\n").Split('\n', 3);
            if (parts is not [Heading, string address, string pem] || !IPEndPoint.TryParse(address, out IPEndPoint? coordinator))
            {
                throw NoJoinFile();
            }

            var key = new ClusterKey(pem);
            if (!OperatingSystem.IsWindows() && (File.GetUnixFileMode(_path) & OthersRead) != 0)
            {
                log.Warning("{File} can be read by other users, who could join the cluster with it.", name);
            }

            return (coordinator, key);
        }
        catch (CryptographicException)
        {
            throw NoJoinFile();
        }
        catch (Exception failure) when (FilePaths.IsFileFailure(failure))
        {
            throw new BadInputException($"{name}: {FilePaths.Explain(failure, _path)}", failure);
        }
    }

    /// <summary>
    /// The file lasts until what this returns is disposed. It replaces only a join file whose coordinator is gone.
    /// </summary>
    public IDisposable Create(IPEndPoint coordinator, ClusterKey key)
    {
        try
        {
            // A living coordinator holds its file open, which makes this exclusive reading fail.
            if (Path.Exists(_path) && !Text(FileShare.None).StartsWith(Heading, StringComparison.Ordinal))
            {
                throw new BadInputException($"{name}: it exists and is no join file; name another with --join");
            }

            byte[] text = Encoding.UTF8.GetBytes($"{Heading}\n{coordinator}\n{key.Pem}");
            AtomicFile.Write(_path, replace: true, file => file.Write(text), CreateForOwner);
            return new CompositeDisposable(File.OpenRead(_path), Disposable.Create(() => File.Delete(_path)));
        }
        catch (Exception failure) when (FilePaths.IsFileFailure(failure))
        {
            throw new BadInputException(
                $"{name}: cannot write the join file; name another with --join. {failure.Message}", failure);
        }
    }

    // The rights are set as the file is created, so there is no moment in which others could open it.
    private static FileStream CreateForOwner(string path)
    {
        if (!OperatingSystem.IsWindows())
        {
            return new FileStream(
                path, new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write, UnixCreateMode = OwnerOnly });
        }

        using var user = WindowsIdentity.GetCurrent();
        var rights = new FileSecurity();
        rights.SetAccessRuleProtection(isProtected: true, preserveInheritance: false);
        rights.AddAccessRule(new FileSystemAccessRule(user.User!, FileSystemRights.FullControl, AccessControlType.Allow));
        return new FileInfo(path)
            .Create(FileMode.CreateNew, FileSystemRights.Write, FileShare.None, 4096, FileOptions.None, rights);
    }

    private string Text(FileShare share)
    {
        using var reader = new StreamReader(new FileStream(_path, FileMode.Open, FileAccess.Read, share));
        char[] letters = new char[MostLetters];
        return new string(letters, 0, reader.ReadBlock(letters));
    }

    private BadInputException NoJoinFile() =>
        new($"{name}: this is no join file, or a damaged one; 'actorssd run --listen' writes one");
}
