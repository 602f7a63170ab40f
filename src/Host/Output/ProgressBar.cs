using System.Reactive.Concurrency;
using System.Reactive.Linq;
using ActorSsd.Protocol.Events;
using static System.FormattableString;

namespace ActorSsd.Host.Output;

/// <summary>One line that is redrawn in place, appears only once a run proves long, and is wiped when the run ends.</summary>
internal static class ProgressBar
{
    private const int BarWidth = 24;
    private const int LineWidth = 78;

    public static readonly TimeSpan Frame = TimeSpan.FromSeconds(0.2);

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1);
    private static readonly string Blank = $"\r{"",LineWidth}\r";

    /// <summary>Draws on the simulation's own thread, so no frame can come after the wipe.</summary>
    public static IDisposable Follow(IObservable<SimulationEvent> events, TextWriter terminal, IScheduler clock)
    {
        DateTimeOffset start = clock.Now;
        bool drawn = false;
        return events.OfType<Progressed>()
            .Select(progress => (Progress: progress, Elapsed: clock.Now - start))
            .Where(sample => sample.Elapsed >= Patience)
            .DistinctUntilChanged(sample => (long)(sample.Elapsed / Frame))
            .Finally(() => terminal.Write(drawn ? Blank : ""))
            .Subscribe(sample =>
            {
                drawn = true;
                string requests = Invariant($"{sample.Progress.Requests:N0} requests");
                terminal.Write(LineOf(requests, sample.Progress.ShareDone, sample.Elapsed));
            });
    }

    private static string LineOf(string count, double? shareDone, TimeSpan elapsed)
    {
        string line = Invariant($"{count} in {elapsed.TotalSeconds:N0} s");
        if (shareDone > 0)
        {
            double share = Math.Min(1, shareDone.Value);
            string bar = new string('#', (int)(share * BarWidth)).PadRight(BarWidth, '.');
            line = Invariant($"[{bar}] {share * 100,3:0}%  {count}, {elapsed.TotalSeconds * (1 - share) / share:N0} s left");
        }

        return $"\r{line,-LineWidth}";
    }

    /// <summary>The bar of a sweep. Its owner wipes it before writing anything else.</summary>
    internal sealed class OfPoints(int total, TextWriter terminal, IScheduler clock)
    {
        private readonly DateTimeOffset _start = clock.Now;
        private bool _drawn;

        public void Draw(int done)
        {
            TimeSpan elapsed = clock.Now - _start;
            if (elapsed >= Patience)
            {
                _drawn = true;
                terminal.Write(LineOf(Invariant($"{done:N0} of {total:N0} points"), (double)done / total, elapsed));
            }
        }

        public void Wipe()
        {
            terminal.Write(_drawn ? Blank : "");
            _drawn = false;
        }
    }
}
