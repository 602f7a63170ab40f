using ActorSsd.Firmware;
using ActorSsd.Firmware.Drives;
using ActorSsd.Protocol.Requests;

namespace ActorSsd.Actors.HostInterface;

/// <summary>Turns one workload's addresses into the drive's: into its range, and onto its dies if it has its own.</summary>
internal sealed class AddressTranslation(Drive drive, Tenancy tenancy, int workload)
{
    private readonly long _startBytes = tenancy.Workloads[workload].StartBytes;

    private readonly RegionAddresses? _region =
        tenancy.Regions == 1 ? null : new RegionAddresses(drive, tenancy.LanesOfRegions[tenancy.RegionOf(workload)]);

    public bool IsIdentity => _startBytes == 0 && _region is null;

    /// <summary>Adds the pieces that the request falls into. A flush has no address, and stays as it is.</summary>
    public void Translate(in HostRequest request, List<HostRequest> pieces)
    {
        HostRequest moved = request with { Offset = request.Offset + _startBytes };
        if (!request.Kind.HasOffset)
        {
            pieces.Add(request);
        }
        else if (_region is null)
        {
            pieces.Add(moved);
        }
        else
        {
            _region.Translate(moved, pieces);
        }
    }
}
