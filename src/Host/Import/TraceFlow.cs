using ActorSsd.Experiments.Basics;
using ActorSsd.Experiments.Hocon;
using ActorSsd.Protocol.Requests;
using ActorSsd.Workloads.Traces;

namespace ActorSsd.Host.Import;

/// <summary>Where a trace is looked for, and the folder from which the experiment names it.</summary>
internal sealed record TracePaths(string WorkingDirectory, string ExperimentFolder);

/// <summary>A trace that MQSim replays. It is read here to learn whether it reads, and where a percentage of it ends.</summary>
internal static class TraceFlow
{
    public const string Element = "IO_Flow_Parameter_Set_Trace_Based";

    private const string Format = "mqsim", FilePath = "File_Path", Percentage = "Percentage_To_Be_Executed";

    public static Flow Read(XmlBlock flow, MqsimDrive drive, TracePaths paths, CancellationToken cancellation)
    {
        // MQSim starts from its working directory, which is usually that of its files.
        string name = flow.Text(FilePath);
        string[] places = [FilePaths.Resolve(name, paths.WorkingDirectory), FilePaths.Resolve(name, flow.Place.Folder)];
        string? found = places.FirstOrDefault(File.Exists);
        string path = Path.IsPathRooted(name) ? name : Path.GetRelativePath(paths.ExperimentFolder, found ?? places[0]);
        long repeats = flow.Whole("Relay_Count", 1, 1, int.MaxValue);
        long percent = repeats == 1 ? flow.Whole(Percentage, 100, 1, 100) : 100;
        flow.Unused(repeats == 1 ? [] : [Percentage]);

        var lines = new SettingLines();
        lines.Set("trace", HoconText.Quote(path == TraceFile.StandardInput ? $"./{path}" : path));
        lines.Set("format", Format);
        lines.Set("volume-layout", "overlay");
        lines.Set("out-of-range", "wrap");
        lines.Set("repeat", repeats);
        flow.Unused(
            "Time_Unit",
            "MQSim takes every time for nanoseconds, and so does the experiment; see workload.time-unit",
            applies: flow.Choice("Time_Unit", "NANOSECOND", "PICOSECOND", "NANOSECOND", "MICROSECOND") != "NANOSECOND");
        if (repeats > 1)
        {
            flow.Approximated("Relay_Count", "a repeat follows by the trace's mean gap, and in MQSim by its first time");
        }

        if (found is null)
        {
            flow.Approximated(
                FilePath, "the trace is neither in the working directory nor beside this file; it is taken to read");
            flow.NotCarriedOver("without the trace, its end cannot be found", percent < 100 ? [Percentage] : []);
            return new Flow(lines, drive.QueueDepth, Reads: true);
        }

        using TraceFile trace = TraceFile.Open(found, new TraceOptions { Format = Format });
        (long requests, _, bool reads) = Scan(trace, long.MaxValue, cancellation);
        if (percent < 100)
        {
            (_, long bytes, reads) = Scan(trace, Math.Max(1, requests * percent / 100), cancellation);
            lines.SetSize("total", bytes);
        }

        return new Flow(lines, drive.QueueDepth, reads);
    }

    private static (long Requests, long Bytes, bool Reads) Scan(
        TraceFile trace, long mostRequests, CancellationToken cancellation)
    {
        (long requests, long bytes, bool reads) = (0, 0, false);
        using TraceReader reader = trace.OpenReader();
        while (requests < mostRequests && reader.TryRead(out TraceRecord record))
        {
            cancellation.ThrowIfCancellationRequested();
            (requests, bytes, reads) = (requests + 1, bytes + record.Length, reads || record.Kind == RequestKind.Read);
        }

        return (requests, bytes, reads);
    }
}
