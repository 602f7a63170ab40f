using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;

namespace ActorSsd.Benchmarks;

/// <summary>
/// Processes that run together, in turns with other contenders, and are suspended in between. A shared machine's speed drifts
/// within seconds, and short turns give every contender the same share of its good and bad moments. It needs Linux.
/// </summary>
internal sealed class Contender(TimeSpan turn, params ProcessStartInfo[] starts) : IDisposable
{
    private const int SigCont = 18, SigStop = 19;

    private readonly Stopwatch _clock = new();
    private (Process Process, Task<string> Errors)[]? _children;

    /// <summary>Of its own turns, from the start of its processes to the exit of the last.</summary>
    public double WallSeconds => _clock.Elapsed.TotalSeconds;

    public static void Race(Contender[] contenders)
    {
        try
        {
            for (Contender[] running = contenders; running.Length > 0;)
            {
                running = Array.FindAll(running, contender => contender.TakeTurn());
            }
        }
        finally
        {
            Array.ForEach(contenders, contender => contender.Dispose());
        }
    }

    public void Dispose()
    {
        foreach ((Process process, _) in _children ?? [])
        {
            process.Kill();
            process.Dispose();
        }
    }

    [DllImport("libc", EntryPoint = "kill", SetLastError = true)]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static extern int Kill(int processId, int signal);

    private static (Process, Task<string>) Start(ProcessStartInfo start)
    {
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        Process process = Process.Start(start)!;
        _ = process.StandardOutput.ReadToEndAsync();
        return (process, process.StandardError.ReadToEndAsync());
    }

    /// <summary>Returns whether it needs another.</summary>
    private bool TakeTurn()
    {
        double endMs = _clock.ElapsedMilliseconds + turn.TotalMilliseconds;
        _clock.Start();
        Signal(SigCont);
        _children ??= [.. starts.Select(Start)];
        bool ended = _children.All(child => child.Process.WaitForExit(Math.Max(0, (int)(endMs - _clock.ElapsedMilliseconds))));
        Signal(SigStop);
        _clock.Stop();
        if (ended && Array.Find(_children, child => child.Process.ExitCode != 0) is (Process failed, Task<string> errors))
        {
            throw new InvalidOperationException($"A process ended with status {failed.ExitCode}: {errors.Result}");
        }

        return !ended;
    }

    private void Signal(int signal)
    {
        const int NoSuchProcess = 3;
        foreach ((Process process, _) in _children ?? [])
        {
            if (!process.HasExited && Kill(process.Id, signal) != 0 && Marshal.GetLastPInvokeError() != NoSuchProcess)
            {
                throw new Win32Exception();
            }
        }
    }
}
