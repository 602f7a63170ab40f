using System.CommandLine;
using System.Net;
using ActorSsd.Experiments.Preparation;
using ActorSsd.Host.Cluster;
using ActorSsd.Host.Insight;
using ActorSsd.Host.Options;
using ActorSsd.Host.Runs;
using ActorSsd.Host.Sweeps;
using ActorSsd.Protocol.Errors;
using Serilog;
using Serilog.Core;

namespace ActorSsd.Host.Commands;

internal sealed class RunCommand
{
    private readonly Command _command = new("run", "Simulate an experiment or its sweep, a trace or a fio job");
    private readonly Surroundings _surroundings;
    private readonly ExperimentOptions _experiment;
    private readonly DetailOptions _detail;
    private readonly SharedOptions _shared;

    private readonly Option<bool> _json = FlagOption.Create("--json", "Print each result as one line of JSON");

    private readonly Option<string> _out = new("--out")
    {
        Description = "Store the results in this folder; a sweep runs only what it lacks",
        HelpName = "DIR",
    };

    private readonly Option<string> _shard = new("--shard")
    {
        Description = "Run only part I of N of a sweep, counted from 1",
        HelpName = "I/N",
    };

    private readonly Option<string> _listen = new("--listen")
    {
        Description = "Let workers on other machines run points of a sweep; port 0 is any free one",
        HelpName = "HOST:PORT",
    };

    private readonly Option<string> _join = new("--join")
    {
        Description = $"The join file that --listen writes for the workers [default: {JoinFile.DefaultName}]",
        HelpName = "FILE",
    };

    private RunCommand(Surroundings surroundings)
    {
        _surroundings = surroundings;
        _experiment = new ExperimentOptions(_command);
        _command.Add(_json);
        _command.Add(_out);
        _detail = new DetailOptions(_command);
        _shared = new SharedOptions(_command);
        _command.Add(_shard);
        _command.Add(_listen);
        _command.Add(_join);
        _command.SetAction(Run);
    }

    public static Command Create(Surroundings surroundings) => new RunCommand(surroundings)._command;

    private void Run(ParseResult parsed)
    {
        bool listens = parsed.GetValue(_listen) is not null;
        if (!listens && parsed.GetValue(_join) is not null)
        {
            throw new BadInputException("--join names the file that --listen writes; to join a sweep, use 'actorssd worker'");
        }

        if (parsed.GetValue(_out) is null)
        {
            _detail.Refuse(parsed, "needs --out, the folder for its files");
        }

        Observation forFolder = _detail.ForFolder(parsed);
        int jobs = _shared.Jobs(parsed, least: listens ? 0 : 1);
        using Logger log = _shared.CreateLog(parsed, _surroundings, inCluster: listens);
        using var workloads = new WorkloadCache(_surroundings.Cancellation);
        SweepPlan plan = _experiment.Read(parsed, _surroundings, log);
        if (plan.IsSweep)
        {
            _detail.Refuse(parsed, "is for a single run; pick a point of the sweep with --set");
            RunSweep(parsed, plan, workloads, jobs, log);
        }
        else if (listens || parsed.GetValue(_shard) is not null)
        {
            throw new BadInputException($"{(listens ? _listen : _shard).Name} needs a sweep, and this is a single run");
        }
        else
        {
            PreparedRun run = ExperimentOptions.PrepareAlone(plan, workloads, _surroundings, log);
            var alone = new LoneRun(run, parsed.GetValue(_json), _surroundings, log);
            if (parsed.GetValue(_out) is string folder)
            {
                alone.PrintAndStore(folder, forFolder, _detail.RecordsRequests(parsed));
            }
            else
            {
                alone.Print();
            }
        }
    }

    private void RunSweep(ParseResult parsed, SweepPlan plan, WorkloadCache workloads, int jobs, ILogger log)
    {
        Shard shard = parsed.GetValue(_shard) is string part ? Shard.Parse(part) : Shard.Whole;
        IPEndPoint? listen = parsed.GetValue(_listen) is string address ? ListenAddress.Parse(address) : null;
        var sweep = PreparedSweep.Of(plan, workloads, threads: Math.Max(1, jobs), _surroundings, log);
        if (listen is not null && sweep.ReadsPipe)
        {
            throw new BadInputException("--listen: a pipe cannot be sent to workers; save it to a file");
        }

        var joinFile = new JoinFile(parsed.GetValue(_join) ?? JoinFile.DefaultName, _surroundings.WorkingDirectory);
        SweepFolder? folder = parsed.GetValue(_out) is string name
            ? SweepFolder.Claim(name, _surroundings, sweep, log)
            : null;
        SweepPoint[] points = [.. sweep.Points.Where(shard.Holds)];
        TextWriter output = _surroundings.Output;
        ISweepView view = parsed.GetValue(_json) ? new JsonLines(points, output) : new ComparisonTable(sweep, output);
        Coordinator? coordinator =
            listen is null ? null : new Coordinator(listen, joinFile, sweep, forFolder: folder is not null, _surroundings, log);
        new SweepRun(sweep, points, folder, view, _surroundings, log).Run(jobs, coordinator is null ? null : coordinator.Share);
    }
}
