using System.CommandLine;
using ActorSsd.Host.Import;
using ActorSsd.Host.Output;
using ActorSsd.Host.Runs;
using ActorSsd.Host.TraceCommands;
using ActorSsd.Protocol.Errors;

namespace ActorSsd.Host.Commands;

/// <summary>
/// The <c>actorssd</c> command. A subcommand reports a fault by throwing; this turns it into a message and a status.
/// </summary>
internal static class CommandLine
{
    private const int Failed = 1;
    private const int BadInput = 2;

    public static int Run(IReadOnlyList<string> arguments, Surroundings surroundings)
    {
        var root = new RootCommand("A multi-channel SSD simulator made of actors in virtual time.")
        {
            RunCommand.Create(surroundings),
            ReportCommand.Create(surroundings),
            CheckCommand.Create(surroundings),
            ListCommand.Create(surroundings),
            TraceCommand.Create(surroundings),
            ImportCommand.Create(surroundings),
            WorkerCommand.Create(surroundings),
        };

        // A file's name may begin with @, which would otherwise name a file of further arguments.
        ParseResult parsed = root.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
        {
            return Fail(surroundings, BadInput, UsageError(parsed));
        }

        try
        {
            return parsed.Invoke(new InvocationConfiguration
            {
                Output = surroundings.Output,
                Error = surroundings.Error,
                EnableDefaultExceptionHandler = false,
            });
        }
        catch (Exception failure)
        {
            return failure is OperationCanceledException
                ? Interrupted(surroundings, nothingWritten: true)
                : Fail(surroundings, failure is BadInputException ? BadInput : Failed, Failures.Explain(failure));
        }
    }

    public static int Interrupted(Surroundings surroundings, bool nothingWritten) =>
        Fail(surroundings, Failed, nothingWritten ? "interrupted; no result was written" : "interrupted");

    private static string UsageError(ParseResult parsed)
    {
        IEnumerable<string> commands = parsed.Tokens
            .Where(token => token.Type == System.CommandLine.Parsing.TokenType.Command)
            .Select(token => token.Value + " ");
        string errors = string.Join('\n', parsed.Errors.Select(error => error.Message));
        return $"{errors}\nSee 'actorssd {string.Concat(commands)}--help'.";
    }

    private static int Fail(Surroundings surroundings, int status, string message)
    {
        surroundings.Error.Write($"error: {Printable.Of(message)}\n");
        return status;
    }
}
