using ActorSsd.Experiments.Hocon;
using ActorSsd.Protocol.Errors;

namespace ActorSsd.Experiments.Settings;

/// <summary>Where the user set each key of the experiment called <paramref name="experiment"/>.</summary>
internal sealed class SettingOrigins(string experiment)
{
    private readonly Dictionary<string, Origin> _origins = [];

    public void Add(string key, Origin origin)
    {
        if (!Reference.Holds(origin))
        {
            _origins[key] = origin;
        }
    }

    /// <summary>The fault behind the place of its key or, where that has its default, of a key that shares the blame.</summary>
    public BadInputException Locate(SettingException fault) => new($"{PlaceOf(fault)}: {fault.Message}", fault);

    public T Locating<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (SettingException fault)
        {
            throw Locate(fault);
        }
    }

    private string PlaceOf(SettingException fault) =>
        _origins.TryGetValue(fault.Key, out Origin? own) ? own.ToString()
        : fault.RelatedKeys.FirstOrDefault(_origins.ContainsKey) is string related ? _origins[related].ToString()
        : experiment;
}
