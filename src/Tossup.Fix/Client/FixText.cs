using System.Globalization;
using System.Text;
using Tossup.Fix.Codec;
using Tossup.Fix.Dictionary;

namespace Tossup.Fix.Client;

/// <summary>A message as a person writes or reads it: its type, and the fields that are not part of its envelope.</summary>
public sealed record FixText(FixField Type, IReadOnlyList<FixField> Body)
{
    private static readonly string[] Delimiters = ["|", "\u0001", "^A"];

    /// <summary>Whether this is one of the ways in which the exchange says no.</summary>
    public bool IsRefusal =>
        Messages.IsReject(Messages.Find(Encoding.UTF8.GetBytes(Type.Value)))
        || (this[Tag.Text] is not null && QuoteMessages.All.Any(Is))
        || this[Tag.OrdRejReason] is not null
        || this[Tag.MassCancelRejectReason] is not null;

    internal string? this[Tag tag] => Body.FirstOrDefault(each => each.Tag == tag).Value;

    /// <summary>Splits fields into messages. Each starts at its 35, and whatever envelope it came with is left out.</summary>
    /// <exception cref="FormatException">The fields do not start a message.</exception>
    public static IReadOnlyList<FixText> MessagesOf(IReadOnlyList<FixField> typed)
    {
        FixField[] fields = [.. typed.Where(each => !each.IsEnvelope)];
        if (fields is not [{ Tag: Tag.MsgType }, ..]) throw new FormatException("A message starts with its type, as in 35=D.");

        return
        [
            .. fields.Index().Where(each => each.Item.Tag == Tag.MsgType).Select(start =>
                new FixText(start.Item, [.. fields.Skip(start.Index + 1).TakeWhile(each => each.Tag != Tag.MsgType)])),
        ];
    }

    /// <summary>Reads fields separated by bars, SOH or line breaks. A line without an equals sign is a caption.</summary>
    /// <exception cref="FormatException">The text holds something that is not a field.</exception>
    public static IReadOnlyList<FixField> ParseFields(string text) =>
    [
        .. text.Split('\n')
            .Where(line => line.Contains('=') || !text.Contains('='))
            .SelectMany(line => line.Split(Delimiters, StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries))
            .Select(ParseField),
    ];

    internal static FixText Decode(ReadOnlySpan<byte> frame)
    {
        List<FixField> fields = [];
        for (var reader = new FixFieldReader(frame); reader.Read();)
        {
            var next = new FixField((int)reader.Tag, Encoding.UTF8.GetString(reader.Value));
            if (!next.IsEnvelope) fields.Add(next);
        }

        return new FixText(fields[0], fields[1..]);
    }

    internal bool Is(MessageDefinition type) => Ascii.Equals(type.Code, Type.Value);

    private static FixField ParseField(string text) =>
        text.Split('=', 2) is [string tag, string value]
        && int.TryParse(tag, NumberStyles.None, CultureInfo.InvariantCulture, out int number)
            ? new FixField(number, value)
            : throw new FormatException($"\"{text}\" is not a field. Write tag=value, and put | between fields.");
}
