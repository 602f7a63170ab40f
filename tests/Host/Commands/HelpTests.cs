using System.CommandLine;
using System.Text.RegularExpressions;
using ActorSsd.Host.Commands;

namespace ActorSsd.Host.Tests.Commands;

public class HelpTests : CommandTest
{
    private static readonly RootCommand Root = CommandLine.Root(new(TextWriter.Null, TextWriter.Null, "", _ => null));

    public static TheoryData<string> Commands => [.. Below(Root, "")];

    [Theory]
    [MemberData(nameof(Commands))]
    public void Each_command_has_examples_that_parse(string command)
    {
        string help = Run([.. command.Split(' ', StringSplitOptions.RemoveEmptyEntries), "--help"]).Printed;
        string[] examples =
            [.. Regex.Matches(help.Split("Examples:")[1], "actorssd (.*?) +#").Select(line => line.Groups[1].Value)];

        Assert.Contains("Usage:", help);
        Assert.NotEmpty(examples);
        Assert.All(examples, example => Assert.StartsWith(command.TrimEnd(), example));
        Assert.All(examples, example => Assert.Empty(Root.Parse(example.Replace('\'', '"')).Errors));
        foreach (Match assignment in Regex.Matches(string.Join(' ', examples), "--set '?([^ ']+)"))
        {
            Assert.NotEmpty(Run("check", "tiny.conf", "--set", assignment.Groups[1].Value).Printed);
        }
    }

    [Fact]
    public void The_version_is_the_one_that_results_record() =>
        Assert.Equal($"{ResultOf("tiny.conf")["version"]}\n", Run("--version").Printed);

    [Theory]
    [InlineData("actorssd r", "report run")]
    [InlineData("/opt/bin/actorssd trace ", "convert locality stats")]
    [InlineData("actorssd run ", "")]
    [InlineData("actorssd run a.conf --j", "--jobs --join --json")]
    [InlineData("actorssd run a.conf --out ", "")]
    [InlineData("actorssd run --set seed=2 ", "")]
    [InlineData("actorssd run --set seed=2 --set gc.co", "gc.coordination=")]
    [InlineData("actorssd check a.conf --set ftl.type=b", "ftl.type=bast ftl.type=block")]
    [InlineData("actorssd run --json --set verify=", "verify=off verify=on")]
    [InlineData("actorssd run --set 'sweep.buffer.si", "sweep.buffer.size=")]
    [InlineData("actorssd run --set workload.trace=", "")]
    [InlineData("actorssd init q", "quick-start")]
    [InlineData("actorssd trace convert a b --to ms", "msr")]
    public void A_line_is_completed(string line, string expected) =>
        Assert.Equal(expected, Run("completion", "bash", "--line", line).Printed.ReplaceLineEndings(" ").TrimEnd());

    [UnixFact]
    public void Bash_gets_only_what_follows_an_equals_sign()
    {
        Folder.Write("script", Run("completion", "bash").Printed);
        string printed = Tab("bash", """
            actorssd() { dotnet "$program" "$@"; }
            program=$2 COMP_LINE='actorssd run a.conf --set gc.coordination=g --json' COMP_POINT=43
            source ./script
            _actorssd actorssd g =
            echo "${COMPREPLY[@]}"
            """);

        Assert.Equal("gca\n", printed);
    }

    [ShellFact("fish")]
    public void Fish_completes_a_name_and_a_file_after_an_equals_sign() => Assert.Equal(
        "gc.coordination=gca\nworkload.trace=mine.spc\n",
        Tab("fish --no-config", """
            set program $argv[2]
            function actorssd; dotnet $program $argv; end
            actorssd completion fish | source
            complete -C 'actorssd run --set gc.coordination=g'
            complete -C 'actorssd run --set workload.trace=mi'
            """));

    [ShellFact("pwsh")]
    public void PowerShell_completes_a_name_and_a_file_after_an_equals_sign() => Assert.Equal(
        "gc.coordination=gca\nworkload.trace=./mine.spc\n",
        Tab("env POWERSHELL_TELEMETRY_OPTOUT=1 pwsh -NoProfile -File", """
            $program = $args[1]
            function actorssd { dotnet $program @args }
            actorssd completion powershell | Out-String | Invoke-Expression
            foreach ($line in 'actorssd run --set gc.coordination=g', 'actorssd run --set workload.trace=mi') {
                (TabExpansion2 $line $line.Length).CompletionMatches.CompletionText
            }
            """));

    private static IEnumerable<string> Below(Command command, string name) =>
        command.Subcommands.SelectMany(inner => Below(inner, $"{name}{inner.Name} ")).Prepend(name);

    private string Tab(string shell, string script)
    {
        Folder.Write("mine.spc", "");

        // PowerShell insists on its extension, and other shells ignore it.
        Folder.Write("tab.ps1", script);
        using var child = new Child(Folder.Path, [], prelude: $"exec {shell} tab.ps1 \"$@\"");
        return child.End().Printed;
    }
}

internal sealed class ShellFactAttribute : FactAttribute
{
    public ShellFactAttribute(string shell) => Skip = IsInstalled(shell) ? null : $"It needs {shell}, on Linux or macOS.";

    private static bool IsInstalled(string shell) => !OperatingSystem.IsWindows()
        && (Environment.GetEnvironmentVariable("PATH") ?? "").Split(':').Any(folder => File.Exists(Path.Combine(folder, shell)));
}
