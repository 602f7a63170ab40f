using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;

namespace ActorSsd.Benchmarks;

/// <summary>
/// Processes that run together, in turns with other contenders, and are suspended in between. A shared machine's speed drifts
/// within seconds, and short turns give every contender the same share of its good and bad moments. It needs Linux.
/// </summary>
/// <param name="pace">About how many times faster it is than the slowest. It sits out rounds, so that all end together.</param>
/// <param name="starts">Its time ends with the last of them.</param>
internal sealed class Contender(int pace, params ProcessStartInfo[] starts) : IDisposable
{
    private const int SigCont = 18, SigStop = 19, NoSuchProcess = 3;

    // The same for all, so that what a turn loses to cold caches is the same share of everyone's time.
    private const int TurnMs = 500;

    private readonly Stopwatch _clock = new();
    private (Process Process, Task<string> Errors)[]? _children;
    private int _rounds;

    /// <summary>Runs them to their ends, and gives the seconds that each one's turns took.</summary>
    public static double[] Race(params Contender[] contenders)
    {
        try
        {
            for (Contender[] running = contenders; running.Length > 0;)
            {
                running = Array.FindAll(running, contender => contender.TakeTurn());
            }

            return [.. contenders.Select(contender => contender._clock.Elapsed.TotalSeconds)];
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
        if (_rounds++ % pace != 0)
        {
            return true;
        }

        long endMs = _clock.ElapsedMilliseconds + TurnMs;
        _clock.Start();
        Signal(SigCont);
        _children ??= [.. starts.Select(Start)];
        bool ended = _children.All(child => child.Process.WaitForExit((int)Math.Max(0, endMs - _clock.ElapsedMilliseconds)));
        Signal(SigStop);
        _clock.Stop();
        return ended && Array.Find(_children, child => child.Process.ExitCode != 0) is (Process failed, Task<string> errors)
            ? throw new InvalidOperationException($"A process ended with status {failed.ExitCode}: {errors.Result}")
            : !ended;
    }

    private void Signal(int signal)
    {
        foreach ((Process process, _) in _children ?? [])
        {
            if (!process.HasExited && Kill(process.Id, signal) != 0 && Marshal.GetLastPInvokeError() != NoSuchProcess)
            {
                throw new Win32Exception();
            }
        }
    }
}
