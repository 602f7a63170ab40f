using System.CommandLine;
using ActorSsd.Experiments.Basics;
using ActorSsd.Host.Output;
using ActorSsd.Host.Report;
using ActorSsd.Host.Storage;
using ActorSsd.Protocol.Errors;

namespace ActorSsd.Host.Commands;

internal static class ReportCommand
{
    public static Command Create(Surroundings surroundings)
    {
        var folders = new Argument<string[]>("dir")
        {
            Description = "Folders that 'run --out' wrote, of single runs or of sweeps",
            Arity = ArgumentArity.OneOrMore,
        };
        var output = new Option<string>("--out")
        {
            Description = $"The file to write [default: {ReportFile.Name}, in the folder if there is only one]",
            HelpName = "FILE",
        };
        var command = new Command("report", "Draw stored runs in one HTML file, and compare them") { folders, output };
        command.SetAction(parsed => Run(parsed.GetRequiredValue(folders), parsed.GetValue(output), surroundings));
        return command;
    }

    private static void Run(string[] names, string? output, Surroundings surroundings)
    {
        StoredFolder[] folders = [.. names.Select(name => StoredFolder.Open(name, surroundings.WorkingDirectory))];
        if (folders.GroupBy(folder => folder.FullPath).FirstOrDefault(same => same.Count() > 1) is { } twice)
        {
            throw new BadInputException($"{twice.Last().Name}: this folder is named twice");
        }

        string name = output is "" ? throw new BadInputException("--out needs the name of a file")
            : output ?? (folders is [StoredFolder only] ? only.NameOf(ReportFile.Name) : ReportFile.Name);
        string path = FilePaths.Resolve(name, surroundings.WorkingDirectory);
        if (!Directory.Exists(Path.GetDirectoryName(path)))
        {
            throw new BadInputException($"{name}: its folder does not exist");
        }

        surroundings.Output.Write(ReportFile.Write(path, name, folders)
            ? $"{Printable.Of(name)}\n"
            : throw new BadInputException($"{string.Join(", ", names)}: no point of the sweep has finished"));
    }
}
