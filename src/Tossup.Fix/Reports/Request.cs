using System.Buffers;
using System.Buffers.Binary;
using Tossup.Engine;
using Tossup.Fix.Dictionary;

namespace Tossup.Fix.Reports;

/// <summary>
/// Who sent a request, and all that its replies echo. It travels with the command as the journal record's note, so the
/// replies can be written from the record alone.
/// </summary>
internal readonly ref struct Request
{
    /// <summary>The longest text field that a note can hold.</summary>
    public const int MaxTextLength = byte.MaxValue;

    // The first byte tells this layout from other gateways' notes, and from any later layout of ours.
    private const byte OnKalshiNR = (byte)'F';
    private const byte OnKalshiRT = (byte)'R';
    private const byte ReplyLostBit = 0x80;
    private const byte OperatorBit = 0x40;
    private const byte RefusedBit = 0x20;
    private const int NumbersLength = 26;

    public RequestKind Kind { get; init; }
    public FixService Service { get; init; }
    public KeyId Key { get; init; }
    public long SeqNum { get; init; }
    public Side Side { get; init; }
    public byte Subaccount { get; init; }

    /// <summary>Zero if the request had none, or none that a contract can have. So is <see cref="Quantity"/>.</summary>
    public Price Price { get; init; }
    public Quantity Quantity { get; init; }

    public ReadOnlySpan<byte> ClOrdID { get; init; }

    /// <summary>What the request acts on: its OrigClOrdID or its OrderGroupID.</summary>
    public ReadOnlySpan<byte> Target { get; init; }
    public ReadOnlySpan<byte> Symbol { get; init; }
    public ReadOnlySpan<byte> PartyID { get; init; }

    /// <summary>The SenderSubID of an order, a cancel or a replace.</summary>
    public ReadOnlySpan<byte> Operator { get; init; }

    /// <summary>A fault has its sender told that the exchange is unavailable, and nothing else. A resend says the same.</summary>
    public bool IsReplyLost { get; init; }

    /// <summary>The Text that refuses a new order which no command can express. Its record has no events.</summary>
    public ReadOnlySpan<byte> RefusalText { get; init; }

    /// <summary>Only with <see cref="RefusalText"/>, as is <see cref="RefusalShard"/>.</summary>
    public OrdRejReason RefusalReason { get; init; }
    public byte RefusalShard { get; init; }

    public bool IsMassCancel => Kind.IsMassCancel();

    /// <summary>Reads the first of <paramref name="notes"/> and moves past it. False if FIX did not write it.</summary>
    public static bool TryRead(scoped ref ReadOnlySpan<byte> notes, out Request request)
    {
        request = default;
        if (notes is not [OnKalshiNR or OnKalshiRT, ..]) return false;

        ReadOnlySpan<byte> numbers = notes[..NumbersLength];
        notes = notes[NumbersLength..];
        request = new Request
        {
            Service = numbers[0] == OnKalshiRT ? FixService.KalshiRT : FixService.KalshiNR,
            Kind = (RequestKind)(numbers[1] & ~(ReplyLostBit | OperatorBit | RefusedBit)),
            IsReplyLost = (numbers[1] & ReplyLostBit) != 0,
            Side = (Side)numbers[2],
            Subaccount = numbers[3],
            Key = new KeyId(BinaryPrimitives.ReadInt32LittleEndian(numbers[4..])),
            SeqNum = BinaryPrimitives.ReadInt64LittleEndian(numbers[8..]),
            Quantity = new Quantity(BinaryPrimitives.ReadInt64LittleEndian(numbers[16..])),
            Price = Price.FromCenticents(BinaryPrimitives.ReadInt16LittleEndian(numbers[24..])),
            ClOrdID = ReadText(ref notes),
            Target = ReadText(ref notes),
            Symbol = ReadText(ref notes),
            PartyID = ReadText(ref notes),
            Operator = (numbers[1] & OperatorBit) != 0 ? ReadText(ref notes) : [],
        };
        if ((numbers[1] & RefusedBit) == 0) return true;

        ReadOnlySpan<byte> codes = notes[..2];
        notes = notes[codes.Length..];
        ReadOnlySpan<byte> text = ReadText(ref notes);
        request = request with { RefusalReason = (OrdRejReason)codes[0], RefusalShard = codes[1], RefusalText = text };
        return true;
    }

    /// <summary>Whether an event is of an order that this request named. The sender hears of it, whoever placed it.</summary>
    public bool ActsOn(EventSpan events, int index) => Kind switch
    {
        RequestKind.Cancel or RequestKind.CancelMarket => true,
        RequestKind.Replace => events[index].Order.Id == events[0].Order.Id,
        _ => false,
    };

    /// <summary>Appends this request as a note, and returns the note.</summary>
    public ReadOnlySpan<byte> WriteTo(ArrayBufferWriter<byte> notes)
    {
        int start = notes.WrittenCount;
        Span<byte> numbers = notes.GetSpan(NumbersLength);
        numbers[0] = Service == FixService.KalshiRT ? OnKalshiRT : OnKalshiNR;
        (numbers[1], numbers[2], numbers[3]) = ((byte)Kind, (byte)Side, Subaccount);
        if (IsReplyLost) numbers[1] |= ReplyLostBit;
        if (!Operator.IsEmpty) numbers[1] |= OperatorBit;
        if (!RefusalText.IsEmpty) numbers[1] |= RefusedBit;
        BinaryPrimitives.WriteInt32LittleEndian(numbers[4..], Key.Number);
        BinaryPrimitives.WriteInt64LittleEndian(numbers[8..], SeqNum);
        BinaryPrimitives.WriteInt64LittleEndian(numbers[16..], Quantity.Hundredths);
        BinaryPrimitives.WriteInt16LittleEndian(numbers[24..], (short)Price.Centicents);
        notes.Advance(NumbersLength);
        WriteText(notes, ClOrdID);
        WriteText(notes, Target);
        WriteText(notes, Symbol);
        WriteText(notes, PartyID);
        if (!Operator.IsEmpty) WriteText(notes, Operator);
        if (!RefusalText.IsEmpty)
        {
            notes.Write([(byte)RefusalReason, RefusalShard]);
            WriteText(notes, RefusalText);
        }

        return notes.WrittenSpan[start..];
    }

    private static ReadOnlySpan<byte> ReadText(scoped ref ReadOnlySpan<byte> notes)
    {
        ReadOnlySpan<byte> text = notes.Slice(1, notes[0]);
        notes = notes[(1 + text.Length)..];
        return text;
    }

    private static void WriteText(ArrayBufferWriter<byte> notes, ReadOnlySpan<byte> text)
    {
        Span<byte> room = notes.GetSpan(1 + text.Length);
        room[0] = checked((byte)text.Length);
        text.CopyTo(room[1..]);
        notes.Advance(1 + text.Length);
    }
}
