using System.Reflection;
using PublicApiGenerator;

namespace ActorSsd.Experiments.Tests.Surface;

/// <summary>
/// Users' programs must keep working, so a line of a recorded surface is never changed or removed. To add to one, copy the
/// file that the failure names over it.
/// </summary>
public class SurfaceTests
{
    private static readonly ApiGeneratorOptions Options = new()
    {
        IncludeAssemblyAttributes = false,
        TreatRecordsAsClasses = false,
        ExcludeAttributes = ["System.Diagnostics.DebuggerStepThroughAttribute"],
    };

    [Theory]
    [InlineData("ActorSsd.Protocol")]
    [InlineData("ActorSsd.Firmware")]
    [InlineData("ActorSsd.Experiments")]
    [InlineData("ActorSsd.TestKit")]
    public void What_is_public_is_what_was_recorded(string library)
    {
        Assembly assembly = Assembly.Load(library);
        string recorded = Path.Combine(AppContext.BaseDirectory, "Surface", $"{library}.txt");
        string[] now =
            [.. assembly.GeneratePublicApi(Options).ReplaceLineEndings("\n").TrimEnd().Split('\n'), .. Optional(assembly)];
        File.WriteAllLines($"{recorded}.now", now);

        Assert.True(now.SequenceEqual(File.ReadLines(recorded)), $"It differs: see {recorded}.now");
    }

    [Theory]
    [InlineData("ActorSsd.Workloads")]
    [InlineData("ActorSsd.Actors")]
    public void The_other_libraries_have_nothing_public(string library) => Assert.Empty(Assembly.Load(library).ExportedTypes);

    // The generator does not tell a member with a default from one that every plug-in must have.
    private static IEnumerable<string> Optional(Assembly assembly) => assembly.ExportedTypes
        .Where(type => type.IsInterface)
        .SelectMany(type => type.GetMethods(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic))
        .Where(method => method.IsPublic != method.IsAbstract)
        .Select(
            method =>
                $"// {method.DeclaringType.Name}.{method.Name} {(method.IsPublic ? "has a default" : "cannot be implemented")}")
        .Order(StringComparer.Ordinal);
}
