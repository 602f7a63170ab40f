namespace ActorSsd.Host.Storage;

/// <summary>Files that are whole or absent, whenever the process or the machine stops.</summary>
internal static class AtomicFile
{
    /// <summary><paramref name="create"/> opens the new file under its temporary name, for one that needs other rights.</summary>
    public static void Write(string path, bool replace, Action<Stream> write, Func<string, FileStream>? create = null)
    {
        string temporary = TemporaryName(path);
        try
        {
            using (FileStream file = create?.Invoke(temporary) ?? new FileStream(temporary, FileMode.CreateNew, FileAccess.Write))
            {
                write(file);
                file.Flush(flushToDisk: true);
            }

            File.Move(temporary, path, replace);
        }
        catch (ArgumentOutOfRangeException tooLarge) when (tooLarge.ParamName == "value")
        {
            // This is how .NET reports EFBIG.
            throw new IOException($"The file is larger than the system allows: '{path}'", tooLarge);
        }
        finally
        {
            if (File.Exists(temporary))
            {
                File.Delete(temporary);
            }
        }
    }

    /// <summary>Throws what a write to <paramref name="path"/> would, unless only room is lacking.</summary>
    public static void Probe(string path) => File.Create(TemporaryName(path), bufferSize: 1, FileOptions.DeleteOnClose).Dispose();

    /// <summary>
    /// Deletes what killed writers left. A writer that is still at work fails, so call it once the file is there.
    /// </summary>
    public static void RemoveLeftovers(string path)
    {
        string pattern = $"{Path.GetFileName(path)}.????????.???.tmp";
        foreach (string leftover in Directory.GetFiles(Path.GetDirectoryName(path)!, pattern))
        {
            try
            {
                File.Delete(leftover);
            }
            catch (IOException)
            {
                // Windows keeps a file that its writer has open, and the writer will delete it.
            }
        }
    }

    private static string TemporaryName(string path) => $"{path}.{Path.GetRandomFileName()}.tmp";
}
