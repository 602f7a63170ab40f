using ActorSsd.Protocol.Errors;
using ActorSsd.Protocol.Events;
using ActorSsd.Protocol.Flash;
using ActorSsd.Protocol.Messages;
using ActorSsd.TestKit;
using Xunit.Sdk;

namespace ActorSsd.Experiments.Tests;

/// <summary>The kit as a user has it: through what is public.</summary>
public class TestKitTests : VirtualTimeTestKit
{
    private static readonly ActorId Channel = ActorId.Channel(1);
    private static readonly ActorId Plane = ActorId.Plane(1, 0);

    [Fact]
    public void A_plane_answers_after_its_read_time()
    {
        VirtualProbe channel = Probe(Channel);
        Spawn(Plane, Experiment.Parse("device.timing.read = 50us"));

        channel.Send(Plane, new PlaneCommand([FlashOperation.Read(7)], Activity.Host), atNs: 1000);
        RunUntil(50_999);
        channel.ExpectNothing();
        RunUntilIdle();

        channel.Expect(new CommandDone(0), atNs: 51_000);
    }

    [Fact]
    public void A_channel_can_have_a_probe_for_its_plane()
    {
        (VirtualProbe buffer, VirtualProbe plane) = (Probe(ActorId.Buffer), Probe(Plane));
        Spawn(Channel, Small.Writes);

        buffer.Send(Channel, new ReadPage(Lane: 1, Ticket: 9, Page: 5));
        plane.Send(Channel, new CommandDone(0), atNs: 77);
        RunUntilIdle();

        plane.Expect(new PlaneCommand([FlashOperation.Read(5)], Activity.Host), atNs: 0);
        buffer.Expect(new LaneRequestDone(Lane: 1, Ticket: 9), atNs: 77);
    }

    [Theory]
    [InlineData(6, 0)]
    [InlineData(5, 1)]
    public void Another_operation_or_time_fails_the_expectation(int page, long atNs)
    {
        (VirtualProbe buffer, VirtualProbe plane) = (Probe(ActorId.Buffer), Probe(Plane));
        Spawn(Channel, Small.Writes);
        buffer.Send(Channel, new ReadPage(Lane: 1, Ticket: 9, Page: 5));
        RunUntilIdle();

        Assert.EndsWith(
            "and got PlaneCommand { Host: Read 5 } at 0 ns.",
            Assert.ThrowsAny<XunitException>(
                () => plane.Expect(new PlaneCommand([FlashOperation.Read(page)], Activity.Host), atNs)).Message);
        Assert.Contains("waits for planes 0", Assert.Throws<SimulationFailedException>(ThrowIfStalled).Message);
    }

    [Fact]
    public void A_stage_that_cannot_work_says_why()
    {
        Spawn(Channel, Small.Writes);

        Assert.Contains("must come before", Assert.Throws<InvalidOperationException>(() => Probe(Plane)).Message);
        Assert.Contains(
            "channel-4 is not", Assert.Throws<ArgumentException>(() => Spawn(ActorId.Channel(4), Small.Writes)).Message);
        Assert.StartsWith(
            "the experiment:1: device.channels",
            Assert.Throws<BadInputException>(() => Spawn(ActorId.Buffer, Experiment.Parse("device.channels = 0"))).Message);

        Probe(ActorId.Workload).Send(Channel, new ReadPage(Lane: 1, Ticket: 9, Page: 5));
        Assert.Contains("buffer", Assert.Throws<SimulationFailedException>(RunUntilIdle).Message);
    }
}
