using ActorSsd.Protocol;
using ActorSsd.Protocol.Requests;
using ActorSsd.Workloads.Settings;

namespace ActorSsd.Workloads.Generators;

/// <summary>Draws each request's kind, size and address independently.</summary>
internal sealed class MixedPattern : IRequestPattern
{
    private readonly SeededRandom _random;
    private readonly WeightedChoice<RequestKind> _kinds;
    private readonly WeightedChoice<long> _sizes;
    private readonly IAddressPicker _addresses, _readAddresses, _writeAddresses;

    public MixedPattern(GeneratorSettings settings, long rangeBytes, ulong scatterKey, SeededRandom random)
    {
        _random = random;
        _kinds = new([
            (RequestKind.Read, settings.ReadShare),
            (RequestKind.Trim, settings.TrimShare),
            (RequestKind.Write, 1 - settings.ReadShare - settings.TrimShare)]);
        _sizes = new(settings.RequestSize.Select(size => (size.SizeBytes, size.Share)));
        SlotSpace space = new(rangeBytes, _sizes.Values.Min());
        _addresses = settings.Pattern switch
        {
            AccessPattern.Random or AccessPattern.Zones => new UniformPicker(space, random),
            AccessPattern.Sequential => new SequentialPicker(space),
            AccessPattern.Shuffled => new ShuffledPicker(space, settings.ShuffleBytes, random),
            AccessPattern.Zipf => new ZipfPicker(space, (double)settings.ZipfExponent, scatterKey, random),
            AccessPattern.HotCold => ZonedPicker.HotCold(space, settings.HotRange, settings.HotShare, random),
            _ => throw new ArgumentOutOfRangeException(nameof(settings)),
        };
        _readAddresses = (settings.Pattern == AccessPattern.Zones ? ReadPattern.Same : settings.ReadPattern) switch
        {
            ReadPattern.Same => _addresses,
            ReadPattern.Random => new UniformPicker(space, random),
            ReadPattern.Sequential => new SequentialPicker(space),
        };
        _writeAddresses = LocalPicker.Over(_addresses, space, settings, random);
    }

    public HostRequest Next()
    {
        RequestKind kind = _kinds.Next(_random);
        long length = _sizes.Next(_random);
        IAddressPicker addresses = kind == RequestKind.Write ? _writeAddresses
            : kind == RequestKind.Read ? _readAddresses
            : _addresses;
        return new HostRequest(kind, addresses.Next(length), length);
    }
}
