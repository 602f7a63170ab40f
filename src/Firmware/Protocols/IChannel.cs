using ActorSsd.Protocol.Messages;

namespace ActorSsd.Firmware.Protocols;

/// <summary>A channel as its <see cref="ICoordinationProtocol"/> sees it. Only ActorSsd implements this.</summary>
public interface IChannel
{
    /// <summary>Counted from 0.</summary>
    int Index { get; }

    /// <summary>How many channels the drive has.</summary>
    int Channels { get; }

    /// <summary>The virtual time.</summary>
    long NowNs { get; }

    /// <summary>Its own lanes.</summary>
    IReadOnlyList<ILane> Lanes { get; }

    /// <summary>
    /// Sends to any channel, this one too. A run ends only when no message is under way, so let timers run out.
    /// </summary>
    void Send(int channel, Message message, long delayNs = 0);

    /// <summary>Sends to every other channel, with no delay.</summary>
    void TellPeers(Message message);
}
