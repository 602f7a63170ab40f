using System.CommandLine;
using ActorSsd.Experiments.Settings;
using ActorSsd.Host.Fit.Drives;
using ActorSsd.Host.Fit.Measurements;
using ActorSsd.Host.Fit.Prediction;
using ActorSsd.Host.Fit.Reading;
using ActorSsd.Host.Fit.Search;
using ActorSsd.Host.Fit.Writing;
using ActorSsd.Host.Options;
using ActorSsd.Host.Storage;
using ActorSsd.Protocol;
using ActorSsd.Protocol.Errors;
using ActorSsd.Protocol.Settings;

namespace ActorSsd.Host.Fit;

internal sealed class FitCommand
{
    private const long LeastCapacityBytes = ByteSize.GiB;

    private readonly Command _command = new("fit", "Make a drive that behaves like a measured one");

    private readonly Option<string> _capacity = new("--capacity")
    {
        Description = "What the host sees of the drive. Sizes are binary, so a drive that is sold as 960 GB has 894GiB",
        HelpName = "SIZE",
    };

    private readonly Option<string> _out = new("--out") { Description = "Write the drive to this .conf file", HelpName = "FILE" };
    private readonly Option<bool> _force = FlagOption.Create(OutputFile.ForceFlag, "Replace that file if it exists");

    private readonly Option<bool> _job =
        FlagOption.Create("--job", "Print the fio job that takes the measurements; it only reads");

    private readonly Option<bool> _writes =
        FlagOption.Create("--writes", "With --job: measure writes too, which destroys the drive's data");

    private readonly MeasurementOptions _measurements;
    private readonly Surroundings _surroundings;

    private FitCommand(Surroundings surroundings)
    {
        _surroundings = surroundings;
        Array.ForEach<Option>([_capacity, _out, _force], _command.Add);
        _measurements =
            new MeasurementOptions(_command, ArgumentArity.ZeroOrMore, "Pin a setting that you know; may be repeated");
        Array.ForEach<Option>([_job, _writes], _command.Add);
        _command.SetAction(parsed => parsed.GetValue(_job) ? PrintJob(parsed) : Fit(parsed));
    }

    public static Command Create(Surroundings surroundings) => new FitCommand(surroundings)._command;

    private static long CapacityOf(string text)
    {
        try
        {
            return Quantities.ParseSize(text, DeviceSettings.MostCapacityBytes) is >= LeastCapacityBytes and long bytes
                ? bytes / (4 * ByteSize.KiB) * (4 * ByteSize.KiB)
                : throw new WrongValueException();
        }
        catch (WrongValueException)
        {
            throw new BadInputException($"--capacity {text}: expected a size from 1GiB to 1024TiB, such as 894GiB");
        }
    }

    private int PrintJob(ParseResult parsed)
    {
        if (_measurements.AnyGiven(parsed) || (parsed.GetValue(_capacity) ?? parsed.GetValue(_out)) is not null
            || parsed.GetValue(_force))
        {
            throw new BadInputException("--job prints a job, and takes nothing but --writes; save it with > measure.fio");
        }

        _surroundings.Output.Write(MeasuringJob.Text(parsed.GetValue(_writes)));
        return 0;
    }

    private int Fit(ParseResult parsed)
    {
        string[] names = _measurements.Names(parsed);
        if (parsed.GetValue(_writes) || names.Length == 0)
        {
            throw new BadInputException(parsed.GetValue(_writes)
                ? "--writes goes with --job"
                : "name the measurements; 'actorssd fit --job' prints the fio job that takes them");
        }

        string capacity =
            parsed.GetValue(_capacity) ?? throw new BadInputException("--capacity is missing, such as --capacity 894GiB");
        string name = parsed.GetValue(_out) ?? throw new BadInputException("--out is missing, such as --out drive.conf");
        ExperimentOptions.RequireExtension(name);
        Workers workers = _measurements.Workers(parsed, _surroundings);
        var known = new Known(CapacityOf(capacity), _measurements.Overrides(parsed), _surroundings.Context);
        if (!capacity.Contains('i', StringComparison.OrdinalIgnoreCase) && capacity.Any(char.IsLetter))
        {
            _surroundings.Say(
                "warning",
                $"--capacity {capacity} is read as {ByteSize.Format(known.CapacityBytes)}; one sold as 960 GB has 894GiB");
        }

        MeasurementFiles files = _measurements.Files(parsed, _surroundings);
        Findings findings = files.Read(names);
        Selection.LeaveOutUnfit(findings);
        Screening.Apply(findings, known.CapacityBytes);
        MeasurementOptions.Tell(findings, _surroundings);
        OutputFile file = OutputFile.Claim(name, _surroundings.WorkingDirectory, files.IsSource, parsed.GetValue(_force));
        return new FitRun(findings.Points, known, workers, _surroundings).WriteTo(file, name);
    }
}
