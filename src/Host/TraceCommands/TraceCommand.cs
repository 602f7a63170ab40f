using System.CommandLine;

namespace ActorSsd.Host.TraceCommands;

internal static class TraceCommand
{
    public static Command Create(Surroundings surroundings) => new("trace", "Describe a trace, or write it in another format")
    {
        StatsCommand.Create(surroundings),
        LocalityCommand.Create(surroundings),
        ConvertCommand.Create(surroundings),
    };
}
