using System.Buffers;
using System.Buffers.Binary;
using Tossup.Engine;
using Tossup.Fix.Codec;
using Tossup.Fix.Reports;

namespace Tossup.Fix.Recovery;

/// <summary>The first byte of a note, which is in lower case on KalshiPT. The numbers are stored: never reuse one.</summary>
internal enum SessionNoteKind : byte
{
    /// <summary>A Logon that starts from sequence number 1.</summary>
    Begin = (byte)'B',

    /// <summary>A Logon that goes on from the last connection.</summary>
    Continue = (byte)'C',
    Messages = (byte)'M',
}

/// <summary>
/// What a stored session did apart from commands: the messages that the gateway made itself, and how far it has read.
/// They are stored as one, so a crash cannot keep an answer and forget that its request was handled.
/// </summary>
internal readonly ref struct SessionNote
{
    private const int HeadLength = 13;
    private const byte LowerCase = 'a' - 'A';

    private readonly ReadOnlySpan<byte> _note;

    private SessionNote(ReadOnlySpan<byte> note) => _note = note;

    public SessionNoteKind Kind => (SessionNoteKind)(_note[0] & ~LowerCase);
    public SessionId Session => new(new KeyId(BinaryPrimitives.ReadInt32LittleEndian(_note[1..])), (_note[0] & LowerCase) != 0);

    /// <summary>Zero leaves it as it was.</summary>
    public long NextIncoming => BinaryPrimitives.ReadInt64LittleEndian(_note[5..]);

    /// <summary>Empty unless it is of a Logon.</summary>
    public ReadOnlySpan<byte> Terms => _note.Slice(HeadLength, Kind == SessionNoteKind.Messages ? 0 : SessionTerms.Length);

    /// <summary>False if it is another kind of note.</summary>
    public static bool TryRead(ReadOnlySpan<byte> bytes, out SessionNote note)
    {
        note = new SessionNote(bytes);
        return !bytes.IsEmpty && note.Kind is SessionNoteKind.Begin or SessionNoteKind.Continue or SessionNoteKind.Messages;
    }

    public static void Write(
        ArrayBufferWriter<byte> note, SessionNoteKind kind, SessionTerms terms, long nextIncoming, Drafts drafts)
    {
        Span<byte> head = note.GetSpan(HeadLength);
        head[0] = (byte)((byte)kind | (terms.Flags.IsPostTrade ? LowerCase : 0));
        BinaryPrimitives.WriteInt32LittleEndian(head[1..], terms.Key.Id.Number);
        BinaryPrimitives.WriteInt64LittleEndian(head[5..], nextIncoming);
        note.Advance(HeadLength);
        if (kind != SessionNoteKind.Messages) note.Write(terms.ToBytes());

        while (drafts.Read())
        {
            WriteBytes(note, drafts.MsgType);
            WriteBytes(note, drafts.Body);
        }
    }

    /// <summary>Writes its messages under the writer's headers, and returns the type of the last.</summary>
    public ReadOnlySpan<byte> WriteMessages(FixWriter writer)
    {
        ReadOnlySpan<byte> unread = _note[(HeadLength + Terms.Length)..], type = [];
        while (!unread.IsEmpty)
        {
            type = ReadBytes(ref unread);
            writer.Begin(type).AddFields(ReadBytes(ref unread)).End();
        }

        return type;
    }

    private static void WriteBytes(ArrayBufferWriter<byte> note, ReadOnlySpan<byte> bytes)
    {
        BinaryPrimitives.WriteInt32LittleEndian(note.GetSpan(sizeof(int)), bytes.Length);
        note.Advance(sizeof(int));
        note.Write(bytes);
    }

    private static ReadOnlySpan<byte> ReadBytes(scoped ref ReadOnlySpan<byte> unread)
    {
        ReadOnlySpan<byte> bytes = unread.Slice(sizeof(int), BinaryPrimitives.ReadInt32LittleEndian(unread));
        unread = unread[(sizeof(int) + bytes.Length)..];
        return bytes;
    }
}
