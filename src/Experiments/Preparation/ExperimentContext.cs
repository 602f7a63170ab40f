using ActorSsd.Experiments.Plugins;

namespace ActorSsd.Experiments.Preparation;

/// <summary>All that an experiment's text can refer to outside itself.</summary>
internal sealed record ExperimentContext(string WorkingDirectory, Func<string, string?> Variable)
{
    public PluginSet Plugins { get; init; } = PluginSet.Empty;
}
