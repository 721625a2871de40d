using System.Buffers;

namespace Tossup.Fix.Codec;

/// <summary>Turns the bytes of a connection, however they were split, into whole messages. Garbled ones are skipped.</summary>
/// <param name="onGarbled">Is shown each of those.</param>
internal sealed class FixInbox(Action<ReadOnlySpan<byte>>? onGarbled = null)
{
    private byte[] _buffer = new byte[1024];
    private int _start;
    private int _end;

    /// <summary>Adds received bytes. Frames that were handed out before are no longer valid.</summary>
    public void Append(in ReadOnlySequence<byte> bytes)
    {
        int kept = _end - _start;
        int needed = kept + (int)bytes.Length;
        if (needed > _buffer.Length) Array.Resize(ref _buffer, Math.Max(needed, _buffer.Length * 2));

        _buffer.AsSpan(_start, kept).CopyTo(_buffer);
        bytes.CopyTo(_buffer.AsSpan(kept));
        (_start, _end) = (0, needed);
    }

    /// <returns>Complete, NeedMore or TooLarge. Nothing can be read after TooLarge.</returns>
    public FrameStatus Next(out ArraySegment<byte> frame)
    {
        frame = default;
        while (true)
        {
            int skipped = _buffer.AsSpan(_start.._end).IndexOf(FixFrame.Start);
            if (skipped < 0)
            {
                // The last few bytes may be the first of a message.
                _start = Math.Max(_start, _end - FixFrame.Start.Length + 1);
                return FrameStatus.NeedMore;
            }

            _start += skipped;
            FrameStatus status = FixFrame.Measure(_buffer.AsSpan(_start.._end), out int length);
            if (status == FrameStatus.Complete)
            {
                frame = new ArraySegment<byte>(_buffer, _start, length);
                _start += length;
            }

            if (status != FrameStatus.Garbled) return status;

            int next = _buffer.AsSpan((_start + 1).._end).IndexOf(FixFrame.Start);
            onGarbled?.Invoke(_buffer.AsSpan(_start..(next < 0 ? _end : _start + 1 + next)));
            _start++;
        }
    }
}
