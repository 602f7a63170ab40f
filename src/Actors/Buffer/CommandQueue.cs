using System.Runtime.InteropServices;
using ActorSsd.Protocol.Requests;

namespace ActorSsd.Actors.Buffer;

/// <summary>
/// Commands that wait to enter the buffer, in order. A read that needs no slot goes ahead of them all, unless it overlaps one:
/// then it is held until the last such one has entered, and is served before the next one does.
/// </summary>
internal sealed class CommandQueue(bool readsNeedSlots)
{
    private readonly Queue<HostCommand> _commands = new();

    public HostCommand? First => _commands.TryPeek(out HostCommand? first) ? first : null;

    public int Count => _commands.Count;

    /// <summary>Returns false for a read that has no reason to wait.</summary>
    public bool TryQueue(HostCommand command)
    {
        if (command.Request.Kind != RequestKind.Read || readsNeedSlots)
        {
            _commands.Enqueue(command);
            return true;
        }

        HostCommand? blocker = null;
        foreach (HostCommand update in _commands)
        {
            blocker = update.Request.Overlaps(command.Request) ? update : blocker;
        }

        if (blocker is not null)
        {
            (blocker.HeldReads ??= []).Add(command);
        }

        return blocker is not null;
    }

    /// <summary>Returns the reads that waited for it.</summary>
    public ReadOnlySpan<HostCommand> RemoveFirst() => CollectionsMarshal.AsSpan(_commands.Dequeue().HeldReads);
}
