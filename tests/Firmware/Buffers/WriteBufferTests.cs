using ActorSsd.Firmware.Buffers;
using ActorSsd.Firmware.Tests.Buffers.Policies;
using ActorSsd.Protocol.Flash;

namespace ActorSsd.Firmware.Tests.Buffers;

public class WriteBufferTests
{
    private static readonly BufferedBytes SomeBytes = new(new PageData(new Extent(0, 512, Version: 7)), Whole: false);

    private readonly WriteBuffer _buffer = new PolicyRig("fifo", slots: 4, lanes: 2).Buffer;

    [Fact]
    public void A_released_slot_serves_another_page_with_nothing_of_the_last()
    {
        BufferSlot first = _buffer.Reference(page: 0, write: true);
        first.Bytes = SomeBytes;
        EvictOldest();
        _buffer.Release(first);

        BufferSlot second = _buffer.Reference(page: 3, write: false);

        Assert.Same(first, second);
        Assert.Equal((3, 1, SlotState.Clean, default(BufferedBytes)), (second.Page, second.Lane, second.State, second.Bytes));
        Assert.Null(_buffer.Find(0));
    }

    [Fact]
    public void A_read_that_ends_after_its_slot_was_released_fills_no_other_page()
    {
        BufferSlot loading = _buffer.Reference(page: 0, write: false);
        loading.AwaitsFlash = true;
        EvictOldest();
        _buffer.Reference(page: 1, write: true);

        loading.Load(SomeBytes.Data);

        Assert.Equal(default, _buffer.Read(1));
    }

    [Fact]
    public void A_rewritten_page_does_not_see_what_came_after_its_older_slot()
    {
        BufferSlot older = _buffer.Reference(page: 0, write: true);
        EvictOldest();
        _buffer.Reference(page: 0, write: true);
        _buffer.Release(older);

        _buffer.Reference(page: 1, write: true).Bytes = SomeBytes;

        Assert.Equal(default, _buffer.Read(0));
    }

    private void EvictOldest()
    {
        List<Victim> victims = [];
        _buffer.Policy.Evict(null, victims);
        _buffer.Evict(_buffer.Find(victims.Single().Page));
    }
}
