using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;

namespace ActorSsd.Benchmarks;

/// <summary>
/// A process that runs in turns with others, and is suspended in between. A shared machine's speed drifts within seconds, and
/// short turns give every contender the same share of its good and bad moments. It needs Linux.
/// </summary>
/// <param name="start">The process.</param>
/// <param name="pace">About how many times faster it is than the slowest. It sits out rounds, so that all end together.</param>
internal sealed class Contender(ProcessStartInfo start, int pace) : IDisposable
{
    private const int SigCont = 18, SigStop = 19, NoSuchProcess = 3;

    // The same for all, so that what a turn loses to cold caches is the same share of everyone's time.
    private static readonly TimeSpan Turn = TimeSpan.FromSeconds(0.5);

    private readonly Stopwatch _clock = new();
    private readonly Process _process = new() { StartInfo = start };
    private Task<string>? _errors;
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
        if (_errors is not null)
        {
            _process.Kill();
        }

        _process.Dispose();
    }

    [DllImport("libc", EntryPoint = "kill", SetLastError = true)]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static extern int Kill(int processId, int signal);

    /// <summary>Returns whether it needs another.</summary>
    private bool TakeTurn()
    {
        if (_rounds++ % pace != 0)
        {
            return true;
        }

        _clock.Start();
        _errors ??= Start();
        Signal(SigCont);
        bool ended = _process.WaitForExit(Turn);
        Signal(SigStop);
        _clock.Stop();
        return ended && _process.ExitCode != 0
            ? throw new InvalidOperationException($"A process ended with status {_process.ExitCode}: {_errors.Result}")
            : !ended;
    }

    private Task<string> Start()
    {
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        _process.Start();
        _ = _process.StandardOutput.ReadToEndAsync();
        return _process.StandardError.ReadToEndAsync();
    }

    private void Signal(int signal)
    {
        if (!_process.HasExited && Kill(_process.Id, signal) != 0 && Marshal.GetLastPInvokeError() != NoSuchProcess)
        {
            throw new Win32Exception();
        }
    }
}
