using ActorSsd.Actors.Runtime;
using ActorSsd.Actors.Verification;
using ActorSsd.Firmware;
using ActorSsd.Firmware.Drives;
using ActorSsd.Protocol.Events;
using ActorSsd.Protocol.Messages;
using ActorSsd.Protocol.Requests;
using ActorSsd.Protocol.Work;

namespace ActorSsd.Actors.HostInterface;

/// <summary>
/// Leads a request from its workload's queue to the buffer: past the arbiter, through translation, and over the link.
/// Requests get their ids in the order in which the drive takes them, and each must be answered exactly once.
/// </summary>
internal sealed class DriveInterface(Drive drive, Tenancy tenancy, ActorPort actor)
{
    private readonly Arbiter _arbiter = new(drive.Settings.Host, tenancy);

    private readonly AddressTranslation[] _addresses =
        [.. tenancy.Workloads.Select((_, workload) => new AddressTranslation(drive, tenancy, workload))];

    private readonly bool _tags = tenancy.Workloads is not [{ Name: null }];
    private readonly List<HostRequest> _pieces = [];

    private readonly OpenIds<Piece> _inDrive =
        new(id => new InvalidOperationException($"Request {id} completed twice, or was never issued."));

    private readonly HostLink _toDrive = new(drive.Settings.Host);
    private readonly HostLink _toHost = new(drive.Settings.Host);
    private ZoneVerifier? _zoneVerifier;
    private long _lastId;

    public Verifier? Verifier { get; } = drive.Settings.Verify ? new Verifier(drive.Layout) : null;

    public bool HoldsRequests => _arbiter.HoldsRequests;

    /// <summary>The read-back uses the drive's own addresses.</summary>
    public bool Translates { get; set; } = true;

    public void Queue(QueueEntry entry) => _arbiter.Queue(entry);

    public void LetDriveTake()
    {
        while (_arbiter.TakeNext() is { } entry)
        {
            if (Translates && (_tags || !_addresses[entry.Workload].IsIdentity))
            {
                SubmitPieces(entry);
            }
            else
            {
                Submit(entry, entry.Request);
            }
        }
    }

    /// <summary>Returns true if the answer is here. Otherwise a <see cref="ReadDataArrived"/> follows.</summary>
    public bool OnCompleted(RequestCompleted completed)
    {
        ref Piece piece = ref _inDrive[completed.Id];
        Verify(piece.Request, completed);
        piece.Whole.Refusal = completed.Zone as Refused;
        bool bringsData = piece.Request.Kind == RequestKind.Read && piece.Whole.Refusal is null;
        long delayNs = _toHost.CarryCompletion(bringsData ? piece.Request.Length : 0, actor.NowNs);
        if (delayNs > 0)
        {
            (piece.LinkNs, piece.LinkWaitNs) = (piece.LinkNs + delayNs, piece.LinkWaitNs + _toHost.LastWaitNs);
            PublishTransfer(Server.LinkToHost, piece.Submit, _toHost, delayNs);
            actor.Send(actor.Id, new ReadDataArrived(completed.Id), delayNs);
        }

        return delayNs == 0;
    }

    /// <summary>Gives the request if this was its last piece, and the piece's time on the link with its wait.</summary>
    public (QueueEntry? Whole, long LinkNs, long LinkWaitNs) Close(long id)
    {
        Piece piece = _inDrive.Take(id);
        if (--piece.Whole.PiecesLeft > 0)
        {
            return (null, piece.LinkNs, piece.LinkWaitNs);
        }

        _arbiter.OnAnswered();
        return (piece.Whole, piece.LinkNs, piece.LinkWaitNs);
    }

    public IEnumerable<string> Waits() => _inDrive.All.ToArray() is [var first, ..] all
        ? [$"waits for buffer to complete {all.Length} requests, from request {first.Id}"]
        : [];

    private void SubmitPieces(QueueEntry entry)
    {
        _pieces.Clear();
        _addresses[entry.Workload].Translate(entry.Request, _pieces);
        foreach (HostRequest piece in _pieces)
        {
            Submit(entry, _tags ? Tagged(piece, entry) : piece);
        }
    }

    private HostRequest Tagged(in HostRequest piece, QueueEntry whole) => piece with
    {
        Tag = whole.Request.Tag with
        {
            Workload = whole.Workload,
            Priority = tenancy.HasPriorities ? tenancy.Workloads[whole.Workload].Priority : null,
        },
    };

    private void Verify(in HostRequest request, RequestCompleted completed)
    {
        if (Verifier is not null && drive.Layout.Zones is { } zones)
        {
            (_zoneVerifier ??= new ZoneVerifier(Verifier, zones)).OnCompleted(request, completed);
        }
        else
        {
            Verifier?.OnCompleted(completed.Id, request, completed.Data);
        }
    }

    private void Submit(QueueEntry whole, in HostRequest piece)
    {
        bool inside = piece.Offset >= 0 && piece.Length > 0 && piece.Length <= drive.Settings.Device.CapacityBytes - piece.Offset;
        if (!inside && piece.Kind.HasLength)
        {
            throw new InvalidOperationException($"{piece} does not lie inside the drive.");
        }

        long delayNs = _toDrive.Carry(piece.Kind.Writes ? piece.Length : 0, actor.NowNs);
        whole.PiecesLeft++;
        SubmitRequest submit = new(++_lastId, piece);
        ref Piece sent = ref _inDrive.Add(_lastId);
        (sent.Whole, sent.Submit, sent.LinkNs, sent.LinkWaitNs) = (whole, submit, delayNs, _toDrive.LastWaitNs);
        if (drive.Layout.Zones is null)
        {
            Verifier?.OnIssued(_lastId, piece);
        }

        actor.Send(ActorId.Buffer, submit, delayNs);
        PublishTransfer(Server.LinkToDrive, submit, _toDrive, delayNs);
        if (actor.NowNs > whole.SinceNs && actor.Events.Wants(EventKinds.Service))
        {
            actor.Events.Publish(new RequestTaken(actor.NowNs, actor.Path, _lastId, actor.NowNs - whole.SinceNs));
        }
    }

    private void PublishTransfer(Server direction, SubmitRequest of, HostLink link, long delayNs)
    {
        if (actor.Events.Wants(EventKinds.Work))
        {
            long waitNs = link.LastWaitNs;
            actor.Events.Publish(
                new ServerBooked(actor.NowNs, actor.Path, direction, of.Id, of.Request, waitNs, delayNs - waitNs));
        }
    }

    private record struct Piece(QueueEntry Whole, SubmitRequest Submit, long LinkNs, long LinkWaitNs)
    {
        public readonly HostRequest Request => Submit.Request;
    }
}
