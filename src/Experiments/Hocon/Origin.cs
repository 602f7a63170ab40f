using ActorSsd.Protocol.Errors;

namespace ActorSsd.Experiments.Hocon;

/// <summary>
/// Where something was written: a line of a file, or a place without lines such as an option of the command.
/// A relative path that was written there starts from <paramref name="Folder"/>.
/// </summary>
internal sealed record Origin(string Source, string Folder, int? Line = null)
{
    public BadInputException Error(string cause) => new($"{this}: {cause}");

    public override string ToString() => Line is null ? Source : $"{Source}:{Line}";
}
