namespace Tossup.Api;

/// <summary>
/// Lets .NET's WebSocket read from the client while we do the writing, since it can neither give a ping a payload nor
/// put many frames in one write. The pongs and the close that it writes, each in one piece, join the outbox.
/// </summary>
internal sealed class InboundStream(Stream socket, Outbox outbox) : Stream
{
    private const byte CloseFrame = 0x88;

    public override bool CanRead => true;
    public override bool CanWrite => true;
    public override bool CanSeek => false;
    public override long Length => throw new NotSupportedException();
    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) =>
        socket.ReadAsync(buffer, cancellationToken);

    public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default)
    {
        outbox.Send(Frame.Control(buffer.ToArray()));
        if (buffer.Span[0] == CloseFrame) outbox.Close();
        return new ValueTask(outbox.RoomAsync());
    }

    public override Task FlushAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    public override void Flush() => throw new NotSupportedException();
    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();
    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();
    public override void SetLength(long value) => throw new NotSupportedException();
}
