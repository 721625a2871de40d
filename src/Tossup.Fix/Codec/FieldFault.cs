using Tossup.Fix.Dictionary;

namespace Tossup.Fix.Codec;

/// <summary>Why a message is malformed: what a Reject (35=3) says.</summary>
/// <param name="Expected">What the field should have held, where the reason does not say it all.</param>
internal sealed record FieldFault(SessionRejectReason Reason, Tag Tag, string? Expected = null)
{
    public static FieldFault Missing(Tag tag) => new(SessionRejectReason.RequiredTagMissing, tag);

    public static FieldFault Incorrect(Tag tag, string expected) => new(SessionRejectReason.IncorrectValue, tag, expected);

    public string Text => Fields.Find(Tag) is { } definition
        ? $"{Cause}: {Tag}<{Tag:D}>{((Expected ?? ExpectedOf(definition)) is { } expected ? $" must be {expected}" : "")}"
        : Reason == SessionRejectReason.TagNotDefinedForMessage ? $"{Cause}: {Tag:D}" : Cause;

    private string Cause => Reason switch
    {
        SessionRejectReason.InvalidTagNumber => "Invalid tag number",
        SessionRejectReason.RequiredTagMissing => "Required tag missing",
        SessionRejectReason.TagNotDefinedForMessage => "Tag not defined for this message type",
        SessionRejectReason.UndefinedTag => "Undefined tag received",
        SessionRejectReason.TagWithoutValue => "Tag specified without a value",
        SessionRejectReason.IncorrectDataFormat => "Incorrect data format for value",
        SessionRejectReason.CompIDProblem => "CompID problem",
        SessionRejectReason.SendingTimeAccuracy => "SendingTime accuracy problem",
        SessionRejectReason.InvalidMsgType => "Invalid MsgType",
        SessionRejectReason.TagAppearsMoreThanOnce => "Tag appears more than once",
        SessionRejectReason.TagOutOfOrder => "Tag specified out of required order",
        SessionRejectReason.GroupFieldsOutOfOrder => "Repeating group fields out of order",
        SessionRejectReason.DelimiterInValue => "Non-data value includes field delimiter",
        SessionRejectReason.IncorrectNumInGroupCount => "Incorrect NumInGroup count for repeating group",
        _ => "Value is incorrect for this tag",
    };

    private string? ExpectedOf(FieldDefinition definition) => Reason switch
    {
        SessionRejectReason.IncorrectValue =>
            string.Join(" or ", definition.Values.Select(named => $"{named.Code} ({named.Name})")),
        SessionRejectReason.IncorrectDataFormat => definition.Type switch
        {
            FieldType.Char => "one character",
            FieldType.Boolean => "Y or N",
            FieldType.Price or FieldType.Qty or FieldType.Amt => "a decimal number",
            FieldType.UtcTimestamp => "YYYYMMDD-HH:MM:SS.mmm",
            FieldType.Uuid => "a UUID",
            _ => "a whole number",
        },
        _ => null,
    };
}
