using System.Runtime.Serialization;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Akka.Actor;
using Akka.Serialization;

namespace ActorSsd.Host.Cluster;

/// <summary>Our messages as JSON. A manifest picks from a closed list, so nothing from the network names a type.</summary>
internal sealed class WireSerializer(ExtendedActorSystem system) : SerializerWithStringManifest(system)
{
    private static readonly Dictionary<string, JsonTypeInfo> ByManifest = new()
    {
        ["hello"] = WireJson.Default.Hello,
        ["accepted"] = WireJson.Default.Accepted,
        ["dismissed"] = WireJson.Default.Dismissed,
        ["want-point"] = WireJson.Default.WantPoint,
        ["assignment"] = WireJson.Default.Assignment,
        ["want-chunk"] = WireJson.Default.WantChunk,
        ["chunk"] = WireJson.Default.Chunk,
        ["result-piece"] = WireJson.Default.ResultPiece,
        ["point-ended"] = WireJson.Default.PointEnded,
        ["leaving"] = WireJson.Default.Leaving,
    };

    // Akka keeps the numbers below 100 for itself.
    public override int Identifier => 7001;

    public override string Manifest(object o) => ByManifest.Single(known => known.Value.Type == o.GetType()).Key;

    public override byte[] ToBinary(object obj) => JsonSerializer.SerializeToUtf8Bytes(obj, ByManifest[Manifest(obj)]);

    public override object FromBinary(byte[] bytes, string manifest) =>
        (ByManifest.TryGetValue(manifest, out JsonTypeInfo? type) ? JsonSerializer.Deserialize(bytes, type) : null)
        ?? throw new SerializationException("This is no message of ours.");
}

[JsonSourceGenerationOptions(RespectNullableAnnotations = true, RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(Hello))]
[JsonSerializable(typeof(Accepted))]
[JsonSerializable(typeof(Dismissed))]
[JsonSerializable(typeof(WantPoint))]
[JsonSerializable(typeof(Assignment))]
[JsonSerializable(typeof(WantChunk))]
[JsonSerializable(typeof(Chunk))]
[JsonSerializable(typeof(ResultPiece))]
[JsonSerializable(typeof(PointEnded))]
[JsonSerializable(typeof(Leaving))]
internal sealed partial class WireJson : JsonSerializerContext;
