using System.Buffers.Text;
using System.Text;
using Tossup.Engine;
using Tossup.Fix.Dictionary;

namespace Tossup.Fix.Codec;

/// <summary>Writes the messages of one side of a session, one behind another, and numbers them. Not thread-safe.</summary>
internal sealed class FixWriter
{
    private const int UsualCapacity = 4 * 1024;
    private const int MaxIdleCapacity = 2 * 1024 * 1024;
    private const int MaxNumberLength = 24;

    // Nearly every body has a length of three digits. Any other is moved to fit once its length is known.
    private const int UsualLengthDigits = 3;

    private readonly byte[] _sendingTime = new byte[FixTime.Length];
    private readonly byte[] _lastTime = new byte[FixTime.Length];
    private long _lastMillisecond = -1;
    private byte[] _compIds = [];
    private byte[] _buffer = new byte[UsualCapacity];
    private int _length;
    private int _messageStart;
    private DateTime _stampedAt;

    public long NextSeqNum { get; set; } = 1;

    public ReadOnlySpan<byte> Written => _buffer.AsSpan(0, _length);

    public static ReadOnlySpan<byte> Opening => "8=FIXT.1.1\u00019="u8;

    /// <summary>Sets who the following messages are from and to.</summary>
    public void Address(ReadOnlySpan<byte> sender, ReadOnlySpan<byte> target) =>
        _compIds = [.. "49="u8, .. sender, FixFrame.Soh, .. "56="u8, .. target, FixFrame.Soh];

    /// <summary>Sets the SendingTime of the following messages.</summary>
    public void Stamp(DateTime now) => FixTime.Format(_stampedAt = now, _sendingTime);

    /// <summary>Forgets what was written. Sequence numbers run on.</summary>
    public void Clear()
    {
        _length = 0;
        if (_buffer.Length > MaxIdleCapacity) _buffer = new byte[UsualCapacity];
    }

    /// <summary>Forgets some whole messages, and closes up those behind them.</summary>
    public void Remove(int start, int length)
    {
        _buffer.AsSpan((start + length).._length).CopyTo(_buffer.AsSpan(start));
        _length -= length;
        if (_length == 0) Clear();
    }

    public FixWriter Begin(MessageDefinition type) => Begin(type.Code);

    public FixWriter Begin(ReadOnlySpan<byte> msgType)
    {
        _messageStart = _length;
        Append(Opening);
        Append("000\u0001"u8);
        Add(Tag.MsgType, msgType).Add(Tag.MsgSeqNum, NextSeqNum++);
        Append(_compIds);
        return Add(Tag.SendingTime, _sendingTime);
    }

    /// <summary>Begins a possible duplicate of an earlier message.</summary>
    /// <param name="firstSent">Null if it is not known. FIX then asks for the SendingTime.</param>
    public FixWriter BeginAgain(ReadOnlySpan<byte> msgType, long seqNum, DateTime? firstSent)
    {
        NextSeqNum = seqNum;
        DateTime original = firstSent < _stampedAt ? firstSent.Value : _stampedAt;
        return Begin(msgType).Add(Tag.PossDupFlag, true).Add(Tag.OrigSendingTime, original);
    }

    public void End()
    {
        Reserve(MaxNumberLength + FixFrame.TrailerLength);
        int digitsAt = _messageStart + Opening.Length;
        int delimiterAt = digitsAt + UsualLengthDigits;
        Span<byte> digits = stackalloc byte[MaxNumberLength];
        Utf8Formatter.TryFormat(_length - delimiterAt - 1, digits, out int digitCount);
        if (digitCount != UsualLengthDigits)
        {
            _buffer.AsSpan(delimiterAt.._length).CopyTo(_buffer.AsSpan(digitsAt + digitCount));
            _length += digitCount - UsualLengthDigits;
        }

        digits[..digitCount].CopyTo(_buffer.AsSpan(digitsAt));
        FixFrame.WriteTrailer(_buffer.AsSpan(_messageStart.._length), _buffer.AsSpan(_length));
        _length += FixFrame.TrailerLength;
    }

    /// <summary>Adds bytes that hold no delimiter, such as the value of a received field.</summary>
    public FixWriter Add(Tag tag, ReadOnlySpan<byte> value)
    {
        value.CopyTo(Open(tag, value.Length));
        return Close(value.Length);
    }

    /// <summary>Adds whole fields that a writer has made before.</summary>
    public FixWriter AddFields(ReadOnlySpan<byte> fields)
    {
        Append(fields);
        return this;
    }

    public FixWriter AddIfAny(Tag tag, ReadOnlySpan<byte> value) => value.IsEmpty ? this : Add(tag, value);

    /// <summary>Adds any text. A delimiter in it becomes a space, so that it cannot start a field of its own.</summary>
    public FixWriter Add(Tag tag, string text)
    {
        Span<byte> room = Open(tag, Encoding.UTF8.GetMaxByteCount(text.Length));
        int length = Encoding.UTF8.GetBytes(text, room);
        room[..length].Replace(FixFrame.Soh, (byte)' ');
        return Close(length);
    }

    public FixWriter Add(Tag tag, bool flag) => AddChar(tag, flag ? (byte)'Y' : (byte)'N');

    public FixWriter AddChar(Tag tag, byte code)
    {
        Open(tag, 1)[0] = code;
        return Close(1);
    }

    public FixWriter Add(Tag tag, long number)
    {
        Utf8Formatter.TryFormat(number, Open(tag, MaxNumberLength), out int length);
        return Close(length);
    }

    /// <summary>Adds a number that counts its last decimal place, without the trailing zeros past the fewest decimals.</summary>
    public FixWriter AddDecimal(Tag tag, long units, int decimals, int fewestDecimals)
    {
        for (; decimals > fewestDecimals && units % 10 == 0; decimals--) units /= 10;
        return Close(FixedPoint.Format(units, decimals, Open(tag, FixedPoint.MaxLength)));
    }

    public FixWriter Add(Tag tag, Quantity quantity) =>
        AddDecimal(tag, quantity.Hundredths, Quantity.Decimals, Quantity.Decimals);

    /// <summary>Adds dollars with four decimals, or with as many more as the amount has.</summary>
    public FixWriter Add(Tag tag, Money amount) => AddDecimal(tag, amount.Micros, Money.Decimals, Price.Decimals);

    public FixWriter Add(Tag tag, Guid id)
    {
        id.TryFormat(Open(tag, FixUuid.Length), out int length);
        return Close(length);
    }

    public FixWriter Add(Tag tag, DateTime time)
    {
        // The reports of one batch share a few milliseconds.
        long millisecond = time.Ticks / TimeSpan.TicksPerMillisecond;
        if (millisecond != _lastMillisecond) FixTime.Format(time, _lastTime);
        _lastMillisecond = millisecond;
        return Add(tag, _lastTime);
    }

    public FixWriter Add(Tag tag, DateOnly date)
    {
        FixTime.Format(date, Open(tag, FixTime.DateLength));
        return Close(FixTime.DateLength);
    }

    /// <summary>Writes <c>tag=</c> and returns room for the value.</summary>
    private Span<byte> Open(Tag tag, int maxValueLength)
    {
        Reserve(MaxNumberLength + maxValueLength);
        Utf8Formatter.TryFormat((uint)tag, _buffer.AsSpan(_length), out int tagLength);
        _length += tagLength;
        _buffer[_length++] = (byte)'=';
        return _buffer.AsSpan(_length, maxValueLength);
    }

    private FixWriter Close(int valueLength)
    {
        _length += valueLength;
        _buffer[_length++] = FixFrame.Soh;
        return this;
    }

    private void Append(ReadOnlySpan<byte> bytes)
    {
        Reserve(bytes.Length);
        bytes.CopyTo(_buffer.AsSpan(_length));
        _length += bytes.Length;
    }

    private void Reserve(int count)
    {
        if (_length + count > _buffer.Length) Array.Resize(ref _buffer, Math.Max(_length + count, _buffer.Length * 2));
    }
}
