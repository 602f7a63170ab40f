using ActorSsd.Experiments;
using ActorSsd.Protocol.Messages;
using ActorSsd.Protocol.Requests;
using ActorSsd.TestKit;
using Xunit;

namespace SecondChance.Tests;

public class SecondChanceTests : VirtualTimeTestKit
{
    [Fact]
    public void A_page_that_was_hit_outlives_a_younger_one()
    {
        (VirtualProbe host, VirtualProbe channel) = (Probe(ActorId.Workload), Probe(ActorId.Channel(0)));
        Spawn(ActorId.Buffer, Experiment.Parse("device.channels = 1, buffer { size = 8KiB, policy = second-chance }")
            .WithPlugin<SecondChancePolicy>());

        foreach ((int id, int page) in new[] { (1, 10), (2, 11), (3, 10), (4, 12) })
        {
            host.Send(ActorId.Buffer, new SubmitRequest(id, new HostRequest(RequestKind.Write, page * 4096, 4096)), atNs: id);
        }

        RunUntilIdle();

        channel.Expect(new WritePage(Lane: 0, Ticket: 1, Page: 11), atNs: 4);
    }

    [Fact]
    public void It_conforms() => Assert.True(Conformance.Check<SecondChancePolicy>("chances = 2") > 50);
}
