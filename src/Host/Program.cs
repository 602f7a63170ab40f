using System.Runtime.InteropServices;
using System.Text;
using ActorSsd.Actors;
using ActorSsd.Host;
using ActorSsd.Host.Commands;

// A second core starts Akka while this one reads the experiment.
if (args is ["run", ..] && Environment.ProcessorCount > 1)
{
    _ = Task.Run(Simulation.WarmUp);
}

Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
using var interrupt = new CancellationTokenSource();
using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);
bool needsTime = false;
var surroundings = new Surroundings(Console.Out, Console.Error, Environment.CurrentDirectory, Environment.GetEnvironmentVariable)
{
    OutputIsTerminal = !Console.IsOutputRedirected,
    ErrorIsTerminal = !Console.IsErrorRedirected,
    Cancellation = interrupt.Token,
    AskForTimeToStop = () => Volatile.Write(ref needsTime, true),
};

Task<int> command = Task.Factory.StartNew(() => CommandLine.Run(args, surroundings), TaskCreationOptions.LongRunning);
try
{
    command.Wait(interrupt.Token);
}
catch (OperationCanceledException)
{
    // A command that waits for a pipe or the keyboard never sees the cancellation.
    bool patient = Volatile.Read(ref needsTime);
    if (!command.Wait(TimeSpan.FromSeconds(patient ? 15 : 1)))
    {
        return CommandLine.Interrupted(surroundings, nothingWritten: !patient);
    }
}

return command.Result;

void Interrupt(PosixSignalContext signal)
{
    signal.Cancel = true;
    interrupt.Cancel();
}
