using System.Collections.Immutable;
using System.CommandLine;
using ActorSsd.Experiments.Settings;
using ActorSsd.Protocol;
using ActorSsd.Protocol.Errors;
using ActorSsd.Workloads.Basics;
using ActorSsd.Workloads.Settings;
using ActorSsd.Workloads.Traces;
using ActorSsd.Workloads.Traces.Reading;
using ActorSsd.Workloads.Traces.Statistics;

namespace ActorSsd.Host.TraceCommands;

internal static class LocalityCommand
{
    public static Command Create(Surroundings surroundings)
    {
        var size = new Option<string>("--region-size")
        {
            Description = $"The size of a region [default: {ByteSize.Format(LocalityBand.UsualRegionBytes)}]",
            HelpName = "SIZE",
        };
        var command = new Command("locality", "Print the settings that give a generator's writes a trace's locality") { size };
        var input = new TraceInput(command, surroundings);
        command.SetAction(parsed =>
        {
            long regionBytes = parsed.GetValue(size) is string text
                ? input.Parse(size.Name, text, SettingTypes.SizeUpTo(WorkloadSettings.MostBytes))
                : LocalityBand.UsualRegionBytes;
            if (regionBytes < 1)
            {
                throw new BadInputException($"{size.Name}: must be at least 1 byte");
            }

            using TraceFile trace = input.Open(parsed);
            (ImmutableArray<LocalityBand> bands, IReadOnlyList<TraceNote> notes) =
                input.Read(trace, () => TraceLocality.Of(trace, regionBytes, surroundings.Cancellation));
            input.Tell(notes);
            surroundings.Output.Write(
                $"workload.region-size = {SettingTypes.Size.Write(regionBytes)}\n"
                + $"workload.locality = [\n{string.Concat(bands.Select(Line))}]\n");
        });
        return command;
    }

    private static string Line(LocalityBand band) =>
        $"  {{ recent = {band.Recent}, next = {Percent(band.Next)}, again = {Percent(band.Again)}, "
        + $"near = {Percent(band.Near)} }}\n";

    private static string Percent(decimal share) => $"{Wording.Number(share * 100)}%";
}
