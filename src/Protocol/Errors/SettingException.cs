namespace ActorSsd.Protocol.Errors;

/// <summary>
/// A setting that cannot work. Only the host knows which file and line set <see cref="Key"/>, so it adds them.
/// <see cref="RelatedKeys"/> share the blame, and give the place when <see cref="Key"/> still has its default.
/// </summary>
internal sealed class SettingException(string key, string cause, params string[] relatedKeys)
    : BadInputException($"{key}: {cause}")
{
    public string Key { get; } = key;

    public string Cause { get; } = cause;

    public IReadOnlyList<string> RelatedKeys { get; } = relatedKeys;

    public static void ThrowIf(bool refused, string key, string cause, params string[] relatedKeys)
    {
        if (refused)
        {
            throw new SettingException(key, cause, relatedKeys);
        }
    }

    public static void ThrowUnless(bool holds, string key, string cause, params string[] relatedKeys) =>
        ThrowIf(!holds, key, cause, relatedKeys);
}
