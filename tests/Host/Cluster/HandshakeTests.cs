using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using ActorSsd.Host.Cluster;
using ActorSsd.Host.Tests.Commands;
using Akka.Actor;
using Akka.Actor.Dsl;

namespace ActorSsd.Host.Tests.Cluster;

/// <summary>
/// Akka sometimes drops the first frame of a TLS connection. A proxy cannot force that, since a node ignores what is addressed
/// to another port. So a stand-in holds the coordinator's port until it has swallowed the worker's handshake.
/// </summary>
public class HandshakeTests : CommandTest
{
    private static readonly TimeSpan Deadline = TimeSpan.FromMinutes(2);

    [UnixFact]
    public async Task A_worker_whose_first_handshake_gets_no_answer_joins_with_the_next()
    {
        using ClusterKey key = ClusterKey.Create();
        using var standIn = new TcpListener(IPAddress.Loopback, 0);
        standIn.Start();
        var address = (IPEndPoint)standIn.LocalEndpoint;
        using IDisposable file = new JoinFile("actorssd.join", Folder.Path).Create(address, key);
        Task<Outcome> worker = Task.Factory.StartNew(
            () => Run("worker", "--join", "actorssd.join", "--cache", "cache"), TaskCreationOptions.LongRunning);

        await using SslStream knock = await Accept(standIn, key).WaitAsync(Deadline);
        await using SslStream unanswered = await Accept(standIn, key).WaitAsync(Deadline);
        await unanswered.ReadExactlyAsync(new byte[1]).AsTask().WaitAsync(Deadline);
        standIn.Stop();

        using var node = new Node(address, key);
        node.System.ActorOf(
            actor => actor.Receive<Hello>((_, context) => context.Sender.Tell(new Dismissed(Reason: null))),
            Node.CoordinatorName);
        node.Cluster.Join(node.Cluster.SelfAddress);
        Outcome outcome = await worker.WaitAsync(Deadline);

        Assert.Equal((0, "info: the sweep is over\n"), (outcome.Status, outcome.Error));
    }

    private static async Task<SslStream> Accept(TcpListener listener, ClusterKey key)
    {
        var tls = new SslStream(new NetworkStream(await listener.AcceptSocketAsync(), ownsSocket: true));
        await tls.AuthenticateAsServerAsync(key.Certificate);
        return tls;
    }
}
