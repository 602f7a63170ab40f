using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;
using ActorSsd.Experiments.Basics;

namespace ActorSsd.Host.Commands;

/// <summary><c>--version</c>, and the examples that end each <c>--help</c>.</summary>
internal static class Help
{
    private static readonly (string Arguments, string Effect)[] FirstSteps =
    [
        ("init", "write experiment.conf"),
        ("run experiment.conf --out results", "simulate it, and draw results/report.html"),
        ("run --help", "a command's options and examples"),
    ];

    // A command shows those that begin with its name.
    private static readonly (string Arguments, string Effect)[] Examples =
    [
        ("init", "write experiment.conf"),
        ("init --out study.conf", "the same, under another name"),
        ("init quick-start", "four ways to coordinate GC, side by side"),
        ("init papers", "the papers' experiments, in a new folder"),
        ("run experiment.conf", "simulate, and say what limits the drive"),
        ("run experiment.conf --set ftl.type=fast --json", "change a setting, and print JSON"),
        ("run web_0.csv.gz --out results/web", "play a trace, and draw a report"),
        ("run experiment.conf --set 'sweep.seed=[1,2,3]'", "a sweep, on all cores"),
        ("run study.conf --out results --listen 10.0.0.5:2552", "a sweep that workers may join"),
        ("report results", "draw results/report.html again"),
        ("report before after --out both.html", "compare two folders"),
        ("fit --job", "the fio job that measures a drive; it only reads"),
        ("fit measured.json --capacity 894GiB --out drive.conf", "a drive that behaves like the measured one"),
        ("fit points.csv --capacity 894GiB --out drive.conf --set device.channels=8", "with what you know of it"),
        ("compare drive.conf more.json", "predicted beside measured"),
        ("compare drive.conf measurements --out results/drive", "a folder of them, with charts"),
        ("check experiment.conf", "every setting, with the defaults filled in"),
        ("check web_0.csv.gz", "the drive that would be fitted to a trace"),
        ("list", "each name, after the key that takes it"),
        ("trace stats web_0.csv.gz", "detect the format, and describe the requests"),
        ("trace stats io.csv --csv-columns time,type,offset,size", "a table without a header"),
        ("trace locality web_0.csv.gz", "settings to include in an experiment"),
        ("trace convert web_0.csv.gz web.trace --to disksim", "for DiskSim"),
        ("import ssdconfig.xml workload.xml --out mqsim.conf", "then: actorssd run mqsim.conf"),
        ("import page.parameters --out ssdsim.conf", "SSDsim's drive; also SimpleSSD's .cfg"),
        ("worker --join actorssd.join", "with a copy of the file that 'run --listen' wrote"),
        ("completion bash", "in ~/.bashrc: eval \"$(actorssd completion bash)\""),
        ("completion zsh", "in ~/.zshrc, after compinit: eval \"$(actorssd completion zsh)\""),
        ("completion fish", "in config.fish: actorssd completion fish | source"),
        ("completion powershell", "in $PROFILE: actorssd completion powershell | Out-String | iex"),
    ];

    public static RootCommand AddTo(RootCommand root)
    {
        HelpOption help = root.Options.OfType<HelpOption>().Single();
        var usage = (HelpAction)help.Action!;
        help.Action = new Printing(parsed =>
        {
            usage.Invoke(parsed);
            return ExamplesOf(CommandOf(parsed));
        });
        root.Options.OfType<VersionOption>().Single().Action = new Printing(_ => $"{ThisProgram.Version}\n");
        return root;
    }

    /// <summary>Such as "trace stats ", or nothing.</summary>
    public static string CommandOf(ParseResult parsed) => string.Concat(
        parsed.Tokens.Where(token => token.Type == TokenType.Command).Select(token => token.Value + " "));

    private static string ExamplesOf(string command)
    {
        (string Arguments, string Effect)[] shown = command == ""
            ? FirstSteps
            : [.. Examples.Where(example => $"{example.Arguments} ".StartsWith(command, StringComparison.Ordinal))];
        int width = shown.Max(example => example.Arguments.Length);
        return "Examples:\n"
            + string.Concat(shown.Select(example => $"  actorssd {example.Arguments.PadRight(width)}  # {example.Effect}\n"));
    }

    private sealed class Printing(Func<ParseResult, string> text) : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            parseResult.InvocationConfiguration.Output.Write(text(parseResult));
            return 0;
        }
    }
}
