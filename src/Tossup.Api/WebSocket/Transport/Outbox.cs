using System.Buffers;
using Queues = System.Threading.Channels;

namespace Tossup.Api;

/// <summary>The bytes that one subscription has queued and not yet sent.</summary>
internal sealed class Backlog
{
    // Each has one writer, so neither needs an atomic operation.
    private long _queued;
    private long _sent;

    public long Bytes => _queued - Volatile.Read(ref _sent);

    public void Grow(int bytes) => _queued += bytes;

    public void Shrink(int bytes) => Volatile.Write(ref _sent, _sent + bytes);
}

/// <summary>
/// The frames on their way to one client. Sending never waits, so each sender keeps a bound: a subscription its
/// <see cref="Backlog"/>, and whatever answers the client <see cref="RoomAsync"/>.
/// </summary>
internal sealed class Outbox
{
    public const int Capacity = 8 << 20;
    private const int WriteSize = 1 << 16;

    private readonly Queues.Channel<Item> _items = Queues.Channel.CreateUnbounded<Item>(new() { SingleReader = true });
    private long _bytes;

    public bool IsFull => Volatile.Read(ref _bytes) > Capacity;

    public void Send(Frame frame, int sid = 0, long seq = 0, Backlog? backlog = null)
    {
        backlog?.Grow(frame.Size);
        Interlocked.Add(ref _bytes, frame.Size);
        _items.Writer.TryWrite(new Item(frame, sid, seq, backlog, Reached: null));
    }

    /// <summary>Keeps back whatever is sent from now on, until a task that never fails has completed.</summary>
    public void HoldUntil(Task release) => _items.Writer.TryWrite(default(Item) with { Release = release });

    /// <summary>Completes at once unless it is full, and then when all that it holds now has been sent.</summary>
    public Task RoomAsync()
    {
        if (!IsFull) return Task.CompletedTask;

        var reached = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        return _items.Writer.TryWrite(default(Item) with { Reached = reached }) ? reached.Task : Task.CompletedTask;
    }

    /// <summary>What is queued is still sent, and nothing after it.</summary>
    public void Close() => _items.Writer.TryComplete();

    /// <summary>Sends until it is closed and empty. Whatever has gathered goes out in one write.</summary>
    public async Task PumpAsync(Stream socket, CancellationToken cancellation)
    {
        try
        {
            while (await _items.Reader.WaitToReadAsync(CancellationToken.None))
            {
                _items.Reader.TryPeek(out Item first);
                if (first.Release is not null) await first.Release.WaitAsync(cancellation);

                byte[] buffer = ArrayPool<byte>.Shared.Rent(Math.Max(WriteSize, first.Size));
                await socket.WriteAsync(buffer.AsMemory(0, Fill(buffer)), cancellation);
                ArrayPool<byte>.Shared.Return(buffer);
            }
        }
        finally
        {
            Close();
            while (_items.Reader.TryRead(out Item unsent)) unsent.Reached?.SetResult();
        }
    }

    private int Fill(Span<byte> buffer)
    {
        (int length, long taken) = (0, 0);
        while (_items.Reader.TryPeek(out Item item) && item.Size <= buffer.Length - length && !item.IsHeld)
        {
            _items.Reader.TryRead(out _);
            length += item.Frame?.WriteTo(buffer[length..], item.Sid, item.Seq) ?? 0;
            taken += item.Size;
            item.Backlog?.Shrink(item.Size);
            item.Reached?.SetResult();
        }

        Interlocked.Add(ref _bytes, -taken);
        return length;
    }

    /// <summary>A frame, a mark that someone waits for, or a hold.</summary>
    private readonly record struct Item(Frame? Frame, int Sid, long Seq, Backlog? Backlog, TaskCompletionSource? Reached)
    {
        public Task? Release { get; init; }

        public int Size => Frame?.Size ?? 0;
        public bool IsHeld => Release is { IsCompleted: false };
    }
}
