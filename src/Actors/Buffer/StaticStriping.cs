using ActorSsd.Firmware;
using ActorSsd.Protocol.Flash;
using ActorSsd.Protocol.Messages;

namespace ActorSsd.Actors.Buffer;

/// <summary>Pages go round the lanes by their address, as in RAID 0.</summary>
internal sealed class StaticStriping(DriveLayout drive, LaneLinks lanes) : IStriping
{
    public void Read(long page, long? bytes, ILaneJob job) =>
        lanes.Send(new ReadPage(drive.LaneOf(page), lanes.NextTicket, drive.LanePageOf(page), bytes), job);

    public void Write(long page, WriteTraits traits, PageData data, int? wantedLane, ILaneJob? job) =>
        lanes.Send(new WritePage(drive.LaneOf(page), lanes.NextTicket, drive.LanePageOf(page), traits) { Data = data }, job);

    public void Trim(long firstPage, long endPage, HostCommand trim)
    {
        for (long page = firstPage; page < Math.Min(endPage, firstPage + drive.Lanes); page++)
        {
            int count = (int)((endPage - page + drive.Lanes - 1) / drive.Lanes);
            trim.OpenPart();
            lanes.Send(new TrimPages(drive.LaneOf(page), lanes.NextTicket, drive.LanePageOf(page), count), trim);
        }
    }

    public bool HasRoom(int lane) => true;
}
