using System.Runtime.Serialization;
using Akka.Actor;
using Akka.Configuration;
using Akka.Serialization;

namespace ActorSsd.Host.Cluster;

/// <summary>Takes the place of Akka's JSON serializer, which creates whatever type its input names.</summary>
internal sealed class RefusingSerializer : Serializer
{
    /// <summary>Akka passes the settings of the serializer that this one replaces.</summary>
    public RefusingSerializer(ExtendedActorSystem system, Config _)
        : base(system)
    {
    }

    public override int Identifier => 1;

    public override bool IncludeManifest => false;

    public override byte[] ToBinary(object obj) => throw new SerializationException($"{obj.GetType()} has no serializer.");

    public override object FromBinary(byte[] bytes, Type type) =>
        throw new SerializationException("Objects by type name are refused.");
}
