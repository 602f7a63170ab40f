using System.Reflection;
using System.Text.Json;
using ActorSsd.Experiments.Settings;
using static ActorSsd.Experiments.Settings.SettingTypes;

namespace ActorSsd.Experiments.Plugins;

/// <summary>
/// A parameter of a plug-in's constructor as a setting. Its name gives its unit: <c>windowBytes</c> is <c>window = 4KiB</c>,
/// <c>delayNs</c> is <c>delay = 5us</c>, and <c>hotShare</c> is <c>hot-share = 10%</c>.
/// </summary>
internal sealed record PluginKey(string Name, string Parameter, SettingType<object> Type, object Default)
{
    /// <summary>Null for a parameter that cannot be a setting.</summary>
    public static PluginKey? Of(ParameterInfo parameter)
    {
        if (parameter is not { Name: string name, HasDefaultValue: true, DefaultValue: object preset })
        {
            return null;
        }

        string key = JsonNamingPolicy.KebabCaseLower.ConvertName(name);
        string lastWord = key[(key.LastIndexOf('-') + 1)..];
        SettingType<object>? type = (lastWord, preset) switch
        {
            _ when preset.GetType() != parameter.ParameterType => null,
            (_, double number) when !(Math.Abs(number) < 1e18) => null,
            ("bytes", long) => Boxed(Size),
            ("ns", long) => Boxed(Duration),
            ("share", double) => Real(Share),
            ("bytes" or "ns" or "share", not bool) => null,
            (_, bool) => Boxed(Switch),
            (_, int) => Boxed(Integer),
            (_, long) => Boxed(Whole),
            (_, double) => Real(Number),
            (_, string) => Boxed(Text),
            (_, Enum) => Boxed(Choice([.. Enum.GetValues(parameter.ParameterType).Cast<Enum>()])),
            _ => null,
        };
        bool unitIsInValue = preset is long && lastWord is "bytes" or "ns" && lastWord != key;
        return type is null ? null : new PluginKey(
            unitIsInValue ? key[..key.LastIndexOf('-')] : key, name, type, preset is double real ? Rounded(real) : preset);
    }

    private static SettingType<object> Boxed<T>(SettingType<T> type)
        where T : notnull => new(type.Expected, value => type.Parse(value), value => type.Write((T)value));

    private static SettingType<object> Real(SettingType<decimal> type) =>
        new(type.Expected, value => Rounded((double)type.Parse(value)), value => type.Write((decimal)(double)value));

    // To the digits that are recorded, so that the recorded settings give the same run.
    private static double Rounded(double number) => (double)(decimal)number;
}
