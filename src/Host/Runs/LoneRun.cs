using ActorSsd.Experiments.Preparation;
using ActorSsd.Host.Insight;
using ActorSsd.Host.Insight.Files;
using ActorSsd.Host.Insight.Results;
using ActorSsd.Host.Output;
using ActorSsd.Host.Report;
using ActorSsd.Host.Storage;
using Serilog;

namespace ActorSsd.Host.Runs;

/// <summary>What <c>run</c> does with an experiment that is no sweep.</summary>
internal sealed class LoneRun(PreparedRun run, bool json, Surroundings surroundings, ILogger log)
{
    public void Print() => SimulateAndPrint(json ? null : Observation.ForSummary);

    /// <summary>Printing comes first and the result next, so that a full disk does not lose a long run.</summary>
    public void PrintAndStore(string name, Observation wanted, bool withRequests)
    {
        string[] recorded = OwnFiles.Recorded(withRequests, wanted.Timeline, wanted.Messages);
        var results =
            ResultFolder.Claim(name, surroundings, run, [ReportFile.Name, RunInsight.FileName, SeriesCsv.FileName, .. recorded]);
        var folder = StoredFolder.Open(name, surroundings.WorkingDirectory);
        log.Warn(
            from file in OwnFiles.Recorded(requests: true, timeline: true, messages: true).Except(recorded)
            where !folder.Has(RunFiles.ResultName) && OwnFiles.IsOurs(Path.Combine(folder.FullPath, file), file)
            select $"{folder.NameOf(file)} is left from another run.");

        void Store(RequestsCsv? requests)
        {
            results.Store(SimulateAndPrint(wanted with { Requests = requests }).Files);
            ReportFile.WriteIn(folder);
            requests?.Finish();
        }

        if (withRequests)
        {
            string path = Path.Combine(folder.FullPath, RequestsCsv.FileName);
            AtomicFile.Write(path, replace: true, file => Store(new RequestsCsv(file, run.Plans.Select(plan => plan.Name))));
            AtomicFile.RemoveLeftovers(path);
        }
        else
        {
            Store(null);
        }
    }

    private FinishedRun SimulateAndPrint(Observation? wanted)
    {
        // The summary shows these itself.
        foreach (string note in json ? run.Notes : [])
        {
            surroundings.Say("note", note);
        }

        TextWriter? terminal = surroundings.ErrorIsTerminal ? surroundings.Error : null;
        var finished = FinishedRun.Simulate(run, wanted, log, terminal, alone: true, surroundings.Cancellation);
        surroundings.Cancellation.ThrowIfCancellationRequested();
        surroundings.Output.Write(json
            ? finished.Files.Line
            : Summary.Of(run, finished.Result, finished.Explanation!.Insight, surroundings.UsesColour));
        log.Warn(finished.Explanation?.Warnings() ?? []);
        return finished;
    }
}
