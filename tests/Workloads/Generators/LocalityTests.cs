using System.Collections.Immutable;
using ActorSsd.Protocol.Errors;
using ActorSsd.Protocol.Requests;
using ActorSsd.Workloads.Settings;
using ActorSsd.Workloads.Traces.Statistics;
using static ActorSsd.Workloads.Tests.Plans;

namespace ActorSsd.Workloads.Tests.Generators;

public class LocalityTests
{
    [Fact]
    public void Writes_that_all_continue_are_sequential_across_regions()
    {
        long[] offsets = [.. Requests(new() { Locality = [new(1, 1, 0, 0)] }).Take(300).Select(request => request.Offset)];

        Assert.Equal(Enumerable.Range(0, 300).Select(at => offsets[0] + (at * 4 * KiB)), offsets);
    }

    [Fact]
    public void Only_writes_return()
    {
        ILookup<RequestKind, long> offsets = Requests(new() { Locality = [new(1, 0, 1, 0)], ReadShare = 0.5m }).Take(200)
            .ToLookup(request => request.Kind, request => request.Offset);

        Assert.Single(offsets[RequestKind.Write].Distinct());
        Assert.Distinct(offsets[RequestKind.Read]);
    }

    [Fact]
    public void Each_write_of_a_trace_is_counted_by_its_rank_and_its_place()
    {
        TraceLocality locality = new(regionBytes: 100);
        (int Volume, long Offset)[] writes = [(0, 0), (0, 10), (0, 0), (1, 10), (0, 50), (0, 500), (0, 510), (1, 10)];
        Array.ForEach(writes, write => locality.Add(write.Volume, write.Offset, 10));

        Assert.Equal([new(1, 0.25m, 0.125m, 0), new LocalityBand(8, 0, 0.125m, 0.125m)], locality.Bands.Take(2));
    }

    [Fact]
    public void A_generators_writes_measure_as_they_were_set()
    {
        ImmutableArray<LocalityBand> set = [new(1, 0.2m, 0.1m, 0), new(8, 0, 0.2m, 0.1m), new(64, 0.1m, 0, 0.1m)];
        TraceLocality locality = new(LocalityBand.UsualRegionBytes);
        foreach (HostRequest write in Requests(new() { Locality = set }).Take(20_000))
        {
            locality.Add(0, write.Offset, write.Length);
        }

        // Four standard errors are 1.1%, and a few writes land on a page of another kind by chance.
        Assert.All(
            set.Zip(locality.Bands, (wanted, got) =>
                new[] { wanted.Next - got.Next, wanted.Again - got.Again, wanted.Near - got.Near }).SelectMany(gaps => gaps),
            gap => Assert.InRange(gap, -0.015m, 0.015m));
    }

    [Fact]
    public void Requests_stay_inside_a_range_of_less_than_a_region() => Assert.All(
        Requests(new() { Locality = [new(2, 0.4m, 0.1m, 0.4m)], Range = AddressRange.Bytes(40 * KiB) }).Take(500),
        request => Assert.InRange(request.Offset, 0, 36 * KiB));

    [Theory]
    [InlineData(8, 8, 0.1, "Random", "rise")]
    [InlineData(0, 8, 0.1, "Random", "rise")]
    [InlineData(1, 8, 0.6, "Random", "120%")]
    [InlineData(1, 8, 0.1, "Sequential", "needs writes under pattern")]
    public void A_locality_that_cannot_apply_is_refused(int first, int second, decimal share, string pattern, string cause)
    {
        GeneratorSettings generator = new()
        {
            Pattern = Enum.Parse<AccessPattern>(pattern),
            Locality = [new(first, share, 0, 0), new(second, 0, 0, share)],
        };

        var refusal = Assert.Throws<SettingException>(() => GeneratorRules.Validate(new() { Generator = generator }));

        Assert.Equal("workload.locality", refusal.Key);
        Assert.Contains(cause, refusal.Cause);
    }

    private static IEnumerable<HostRequest> Requests(GeneratorSettings generator) =>
        Build(new WorkloadSettings { Generator = generator }, 1024 * GiB).Requests();
}
