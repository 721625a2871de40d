using Tossup.Fix.Dictionary;

namespace Tossup.Fix.Codec;

/// <summary>Walks the fields of a complete frame.</summary>
internal ref struct FixFieldReader(ReadOnlySpan<byte> frame)
{
    private const int MaxTagDigits = 9;
    private readonly ReadOnlySpan<byte> _frame = frame;
    private int _next;
    private Tag _measuredTag;
    private int _measuredLength;

    /// <summary>The current field's tag, or <see cref="Tag.None"/> if it has no number in front of an equals sign.</summary>
    public Tag Tag { get; private set; }

    /// <summary>Whether the field is text with no equals sign: the rest of a value that held a delimiter.</summary>
    public readonly bool IsStrayText => Tag == Tag.None && _frame[ValueStart - 1] != '=' && !Value.Contains((byte)'=');

    public int ValueStart { get; private set; }

    public ReadOnlySpan<byte> Value { get; private set; }

    public bool Read()
    {
        if (_next == _frame.Length) return false;

        int at = _next, number = 0;
        for (; char.IsAsciiDigit((char)_frame[at]) && at - _next < MaxTagDigits; at++)
        {
            number = (number * 10) + (_frame[at] - '0');
        }

        bool hasTag = _frame[at] == '=';
        Tag = hasTag ? (Tag)number : Tag.None;
        ValueStart = hasTag ? at + 1 : at;

        ReadOnlySpan<byte> rest = _frame[ValueStart..];
        bool isMeasured = Tag == _measuredTag && Tag != Tag.None && _measuredLength < rest.Length - FixFrame.TrailerLength
            && rest[_measuredLength] == FixFrame.Soh;
        Value = rest[..(isMeasured ? _measuredLength : rest.IndexOf(FixFrame.Soh))];
        _next = ValueStart + Value.Length + 1;

        _measuredTag = Fields.MeasuredBy(Tag);
        if (_measuredTag != Tag.None && !FixNumber.TryRead(Value, out _measuredLength)) _measuredTag = Tag.None;
        return true;
    }
}
