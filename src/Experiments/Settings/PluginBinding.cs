using System.Collections.Immutable;
using ActorSsd.Experiments.Plugins;
using ActorSsd.Protocol.Settings;

namespace ActorSsd.Experiments.Settings;

/// <summary>
/// The <c>plugins</c> block. Only a plug-in that the experiment chooses or sets is recorded, so that loading one changes no
/// other run's result.
/// </summary>
internal sealed class PluginBinding
{
    private const string Block = "plugins";
    private const string Loading = "--plugin FILE.dll or WithPlugin loads one";

    private readonly PluginSet _offered;
    private readonly List<Plugin> _bound = [];
    private readonly List<string> _warnings = [];

    public PluginBinding(SettingsReader root, PluginSet offered)
    {
        _offered = offered;
        string[] named = root.Has(Block) ? root.OptionalBlock(Block, read => read.Names(Objection)) : [];
        foreach (PluginClass plugin in offered.All)
        {
            bool chosen = IsChosen(root.Ahead(), plugin);
            if (chosen || named.Contains(plugin.Name))
            {
                _bound.Add(root.OptionalBlock(Block, all => all.OptionalBlock(plugin.Name, read => Bind(read, plugin, chosen))));
            }
        }
    }

    public ImmutableArray<string> Warnings => [.. _warnings];

    /// <summary>The names that a key such as <c>buffer.policy</c> takes.</summary>
    public SettingType<string> NameFor(string key)
    {
        SettingType<string> name =
            SettingTypes.OneOf([.. Schemes.With(_offered).Where(scheme => scheme.Key == key).Select(scheme => scheme.Name)]);
        return name with { Expected = $"{name.Expected}, or a loaded plug-in" };
    }

    /// <summary>Null where the name is that of a built-in scheme.</summary>
    public Plugin? Find(string key, string name) => _bound.Find(plugin => (plugin.Mark.Key, plugin.Name) == (key, name));

    private bool IsChosen(SettingsReader ahead, PluginClass plugin)
    {
        string[] path = plugin.Mark.Key.Split('.');
        return ahead.Get(path[0], path[1], NameFor(plugin.Mark.Key)) == plugin.Name;
    }

    private string? Objection(string name) =>
        _offered.All.Any(plugin => plugin.Name == name) ? null : $"there is no plug-in of that name; {Loading}";

    private Plugin Bind(SettingsReader read, PluginClass plugin, bool chosen)
    {
        string[] keys = [.. plugin.Keys.Select(key => key.Name)];
        read.Names(name => keys.Contains(name) ? null
            : keys.Length == 0 ? $"{plugin.Name} has no settings"
            : $"unknown key; the settings of {plugin.Name} are {string.Join(", ", keys)}");
        return new Plugin(plugin.Mark, plugin.Constructor, [.. plugin.Keys.Select(Read)]);

        PluginSetting Read(PluginKey key)
        {
            string path = $"{Block}.{plugin.Name}.{key.Name}";
            object value = read.GetOr(key.Name, key.Type, key.Default);
            if (!chosen && !value.Equals(key.Default))
            {
                _warnings.Add($"{path} has no effect without {plugin.Mark.Key} = {plugin.Name}.");
            }

            return new PluginSetting(key.Parameter, path, value);
        }
    }
}
