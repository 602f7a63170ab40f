using ActorSsd.Experiments.Preparation;
using ActorSsd.Experiments.Settings;

namespace ActorSsd.Host.Tests.Settings;

/// <summary>How the defaults, a file, the environment and overrides combine.</summary>
public class LayerTests : CommandTest
{
    [Fact]
    public void An_override_takes_part_in_substitutions_and_the_last_one_wins()
    {
        ExperimentSettings bound = Bind("n = 2, device.channels = ${n}, buffer.size = ${device.channels}MiB", "n=3", "n=4");

        Assert.Equal((4, 4 << 20), (bound.Simulation.Device.Channels, bound.Simulation.Buffer.SizeBytes));
    }

    [Fact]
    public void Substitutions_see_the_defaults_and_the_environment()
    {
        Variables["DEPTH"] = "7";

        ExperimentSettings bound = Bind("buffer.size = ${device.page-size}, host.queue-depth = ${DEPTH}, seed = ${?SEED}");

        Assert.Equal(
            (4096, 7, 1), (bound.Simulation.Buffer.SizeBytes, bound.Workloads[0].Settings.QueueDepth, bound.Simulation.Seed));
    }

    [Fact]
    public void A_variable_stays_allowed_when_an_override_replaces_its_use() =>
        Assert.Equal(5, Bind("n = 2, seed = ${n}", "seed=5").Simulation.Seed);

    [Fact]
    public void A_block_that_was_cleared_has_its_defaults()
    {
        ExperimentSettings bound = Bind("device.channels = 2, device = null, device.planes-per-die = 4");

        Assert.Equal((8, 4), (bound.Simulation.Device.Channels, bound.Simulation.Device.PlanesPerDie));
    }

    [Fact]
    public void A_phase_inherits_generator_keys_but_not_the_total()
    {
        ExperimentSettings bound =
            Bind("workload { total = 9MiB, read-share = 30%, phases = [{ read-share = 0%, total = 1MiB }, {}] }");

        Assert.Equal(
            [(0m, 1 << 20), (0.3m, null)], bound.Workloads[0].Settings.Phases.Select(
                phase => (phase.Generator.ReadShare, phase.TotalBytes)));
    }

    [Theory]
    [InlineData("workload.trace = web.csv", "seed=1", "study/web.csv")]
    [InlineData("workload.trace = web.csv", "workload.trace=web.csv", "web.csv")]
    [InlineData("include \"shared/trace.conf\"", "seed=1", "study/shared/web.csv")]
    [InlineData("include \"shared/folder.conf\", workload.trace = ${folder}/web.csv", "seed=1", "study/shared/web.csv")]
    [InlineData("workload.trace = ${folder}/web.csv", "folder=.", "web.csv")]
    [InlineData("workload.trace = ${FOLDER}/web.csv", "seed=1", "web.csv")]
    [InlineData("", "workload.trace=a b#1,$x=[2]+é.csv", "a b#1,$x=[2]+é.csv")]
    public void A_path_is_relative_to_where_it_was_written(string text, string assignment, string expected)
    {
        Variables["FOLDER"] = ".";
        Folder.Write("study/shared/trace.conf", "workload.trace = web.csv");
        Folder.Write("study/shared/folder.conf", "folder = .");
        Folder.Write(expected, MsrTrace);

        Assert.Equal(Path.GetFullPath(Folder[expected]), Bind(text, assignment).Workloads[0].Settings.Trace);
    }

    private ExperimentSettings Bind(string text, params string[] assignments)
    {
        Folder.Write("study/a.conf", text);
        var surroundings = new Surroundings(TextWriter.Null, TextWriter.Null, Folder.Path, Variables.GetValueOrDefault);
        return assignments.Aggregate(
            ExperimentSource.Load("study/a.conf", surroundings.Context), (source, next) => source.WithOverride(next)).Bind();
    }
}
