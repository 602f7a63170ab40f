using ActorSsd.Actors.Channels;
using ActorSsd.Protocol.Events;

namespace ActorSsd.Actors.Coordination;

/// <summary>FI: a lane serves its requests in order, collects only when a write finds no room, and tells nobody.</summary>
internal class IndependentChannels(Channel channel) : CoordinationProtocol(channel)
{
    protected override void Serve(Die die)
    {
        foreach (Lane lane in die.Lanes)
        {
            Advance(lane);
        }

        die.Play();
    }

    /// <summary>Plans the lane's next request, or the GC that holds it up.</summary>
    protected virtual void Advance(Lane lane)
    {
        if (lane.Activity == Activity.MandatoryGc && lane.NeededStep is null)
        {
            OnMandatoryGcFinished(lane);
            lane.EndGc();
        }

        lane.PlanNextRequest();
        if (lane.IsBusy || lane.NeededStep is null)
        {
            return;
        }

        if (lane.Activity == Activity.Host)
        {
            if (!MayStartMandatoryGc(lane))
            {
                return;
            }

            lane.BeginGc(Activity.MandatoryGc);
            OnMandatoryGcStarted(lane);
        }

        if (!Channel.Drive.PlansWholeGc)
        {
            lane.PlanNeededStep();
            return;
        }

        while (lane.NeededStep is not null)
        {
            lane.PlanNeededSteps();
        }
    }

    protected virtual bool MayStartMandatoryGc(Lane lane) => true;

    protected virtual void OnMandatoryGcStarted(Lane lane)
    {
    }

    protected virtual void OnMandatoryGcFinished(Lane lane)
    {
    }
}
