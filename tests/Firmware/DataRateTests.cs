using System.Numerics;
using ActorSsd.Protocol;

namespace ActorSsd.Firmware.Tests;

public class DataRateTests
{
    [Fact]
    public void A_transfer_of_any_size_rounds_up() => Assert.All(
        from rate in new long[] { 7, 333_000_000, 4_096_000_000, long.MaxValue }
        from bytes in new long[] { 0, 1, 4096, uint.MaxValue, uint.MaxValue + 1L, 1L << 35 }
        select (Rate: rate, Bytes: bytes),
        each => Assert.Equal(
            (((BigInteger)each.Bytes * VirtualTime.Second) + each.Rate - 1) / each.Rate,
            new DataRate(each.Rate).TransferNs(each.Bytes)));
}
