namespace Tossup.Fix.Codec;

/// <summary>Walks the messages of a <see cref="FixWriter"/> with no address, to send them under other headers.</summary>
internal ref struct Drafts(ReadOnlySpan<byte> written)
{
    private ReadOnlySpan<byte> _unread = written;

    public ReadOnlySpan<byte> MsgType { get; private set; }

    /// <summary>The fields between the header and the trailer.</summary>
    public ReadOnlySpan<byte> Body { get; private set; }

    public bool Read()
    {
        if (_unread.IsEmpty) return false;

        // The header is BeginString, BodyLength, MsgType, MsgSeqNum and SendingTime.
        _ = TakeValue();
        _ = FixNumber.TryRead(TakeValue(), out int bodyLength);
        int lengthAfter = _unread.Length - bodyLength;
        MsgType = TakeValue();
        _ = TakeValue();
        _ = TakeValue();
        Body = _unread[..^lengthAfter];
        _unread = _unread[(Body.Length + FixFrame.TrailerLength)..];
        return true;
    }

    private ReadOnlySpan<byte> TakeValue()
    {
        ReadOnlySpan<byte> field = _unread[.._unread.IndexOf(FixFrame.Soh)];
        _unread = _unread[(field.Length + 1)..];
        return field[(field.IndexOf((byte)'=') + 1)..];
    }
}
