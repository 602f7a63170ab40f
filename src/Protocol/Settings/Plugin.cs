using System.Collections.Immutable;
using System.Diagnostics;
using System.Reflection;
using ActorSsd.Protocol.Errors;

namespace ActorSsd.Protocol.Settings;

/// <summary>The value of one parameter of a plug-in's constructor, and the key that it came from.</summary>
internal sealed record PluginSetting(string Parameter, string Key, object Value);

/// <summary>A user's class, with the settings to build it from.</summary>
internal sealed record Plugin(PluginAttribute Mark, ConstructorInfo Constructor, ImmutableArray<PluginSetting> Settings)
{
    public string Name => Mark.Name;

    public Type Type => Constructor.DeclaringType!;

    /// <summary>
    /// A constructor refuses a setting by throwing an <see cref="ArgumentException"/> that names the parameter.
    /// </summary>
    public T Create<T>(params object[] supplies)
    {
        object[] arguments =
        [
            .. Constructor.GetParameters().Select(parameter =>
                SettingOf(parameter.Name)?.Value ?? supplies.Single(parameter.ParameterType.IsInstanceOfType)),
        ];
        try
        {
            return (T)Constructor.Invoke(BindingFlags.DoNotWrapExceptions, null, arguments, null);
        }
        catch (ArgumentException refusal)
        {
            string cause = refusal.Message.ReplaceLineEndings(" ");
            throw SettingOf(refusal.ParamName) is { } setting
                ? new SettingException(setting.Key, cause, Mark.Key)
                : new SettingException(Mark.Key, $"{Name} refuses this drive: {cause}");
        }
        catch (Exception fault) when (fault is not OutOfMemoryException)
        {
            throw new SimulationFailedException(
                $"The plug-in {Name} failed in its constructor: {fault.Message}{PlaceOf(fault)}", fault);
        }
    }

    /// <summary>Such as " (in Sieve.Evict, Sieve.cs:40)" for what a plug-in threw, and nothing for any other fault.</summary>
    public static string PlaceOf(Exception fault)
    {
        static Type? PluginAround(Type? type) =>
            type is null || type.IsDefined(typeof(PluginAttribute)) ? type : PluginAround(type.DeclaringType);

        StackFrame? frame = new StackTrace(fault, fNeedFileInfo: true).GetFrames()
            .FirstOrDefault(each => PluginAround(each.GetMethod()?.DeclaringType) is not null);
        if (frame?.GetMethod() is not { DeclaringType: { } type } method)
        {
            return "";
        }

        // The compiler puts a lambda or an iterator under a name such as <Evict>b__0.
        string? madeUp = Array.Find([method.Name, type.Name], each => each.StartsWith('<'));
        string name = madeUp?.Split('<', '>')[1] ?? method.Name;
        string line = frame.GetFileName() is string file ? $", {Path.GetFileName(file)}:{frame.GetFileLineNumber()}" : "";
        return $" (in {PluginAround(type)!.Name}.{name}{line})";
    }

    /// <summary>To throw when the class has broken its interface's contract.</summary>
    public InvalidOperationException Breach(string deed) => new($"The plug-in {Name} {deed}.");

    private PluginSetting? SettingOf(string? parameter) => Settings.FirstOrDefault(setting => setting.Parameter == parameter);
}
