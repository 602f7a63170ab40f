using ActorSsd.Actors.Channels;
using ActorSsd.Protocol.Messages;

namespace ActorSsd.Actors.Coordination;

/// <summary>
/// GCA (Chang and Wen, section 3.2 and Table I). A lane starts early GC when (1) the buffer is full, (2) it holds no page of
/// this lane, (3) another lane is in mandatory GC, and (4) this lane has at most Ns free blocks. It stops at the first
/// preemption point after a page of its own has arrived. Our choices where the paper is silent: a waiting read stops it as a
/// page does, and an early GC is one victim, after which the start conditions must hold again.
/// </summary>
internal sealed class GcAdvancing(Channel channel) : EarlyCollection(channel)
{
    private int _lanesInMandatoryGc;

    protected override bool IsPreemptible { get; } = channel.Drive.Settings.Gc.Preemption;

    public override bool TryHandle(Message message)
    {
        switch (message)
        {
            case MandatoryGcStarted:
                CountMandatoryGc();
                return true;
            case MandatoryGcFinished:
                _lanesInMandatoryGc--;
                return true;
            default:
                return base.TryHandle(message);
        }
    }

    protected override bool WantsToStart(Lane lane) => IsStarved(lane) && _lanesInMandatoryGc > 0 && Channel.IsLowOnSpare(lane);

    protected override bool WantsToStop(Lane lane) => HasWork(lane);

    protected override void OnMandatoryGcStarted(Lane lane)
    {
        Channel.TellPeers(new MandatoryGcStarted(lane.Index));
        CountMandatoryGc();
    }

    protected override void OnMandatoryGcFinished(Lane lane)
    {
        Channel.TellPeers(new MandatoryGcFinished(lane.Index));
        _lanesInMandatoryGc--;
    }

    private void CountMandatoryGc()
    {
        // A lane that may start has been reminded already, unless this is the first.
        if (++_lanesInMandatoryGc == 1)
        {
            foreach (Lane lane in Channel.Lanes)
            {
                DecideLaterAbout(lane);
            }
        }
    }
}
