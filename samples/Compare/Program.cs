using ActorSsd.Experiments;
using ActorSsd.Protocol.Events;
using SecondChance;

Experiment zipf = Experiment
    .Parse("device.capacity = 512MiB, buffer.size = 1MiB, workload { pattern = zipf, total = 256MiB }")
    .WithPlugin<SecondChancePolicy>()
    .With("buffer.policy", "second-chance");

foreach (int chances in new[] { 0, 1, 3 })
{
    using ExperimentRun run = zipf.With("plugins.second-chance.chances", chances).Prepare();
    long? firstGcNs = null;
    run.Events<GcStarted>().Subscribe(gc => firstGcNs ??= gc.TimeNs);

    ExperimentResult result = await run.RunAsync();
    Console.WriteLine($"chances = {chances}: hit ratio {result["buffer.hit_ratio"]:F3}, first GC at {firstGcNs / 1e9:F1} s");
}
