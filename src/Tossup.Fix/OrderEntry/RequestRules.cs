using System.Buffers;
using Tossup.Engine;
using Tossup.Fix.Codec;
using Tossup.Fix.Dictionary;
using Tossup.Fix.Quotes;
using Tossup.Fix.Reports;

namespace Tossup.Fix.OrderEntry;

/// <summary>What makes a request malformed, beyond the dictionary: ranges, and fields that depend on each other.</summary>
internal sealed class RequestRules(LogonFlags flags, FixDialect dialect, Rulebook rules, Leniency leniency)
{
    private static readonly SearchValues<byte> ClOrdIDCharacters =
        SearchValues.Create("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_-:+=/"u8);

    public FieldFault? Check(FixMessage message, RequestKind kind) =>
        CheckOrderSystemTags(message, kind)
        ?? CheckClientId(message, Tag.ClOrdID)
        ?? CheckClientId(message, Tag.OrigClOrdID)
        ?? CheckText(message, Tag.Symbol, Request.MaxTextLength)
        ?? CheckText(message, Tag.SenderSubID, OperatorId.MaxLength)
        ?? CheckRange(message, Tag.AllocAccount, 0, rules.HighestSubaccount)
        ?? CheckParty(message)
        ?? kind switch
        {
            RequestKind.NewOrder => CheckExpiry(message) ?? CheckOneGroup(message)
                ?? (message.Has(Tag.RfqId) ? Require(message, Tag.QuoteID) : null),
            RequestKind.Replace => CheckExpiry(message) ?? CheckPriceFormat(message),
            RequestKind.CancelMarket => Require(message, Tag.Symbol),
            RequestKind.OrderGroup => CheckGroupRequest(message),
            _ when kind.IsAboutQuotes() => QuoteRequests.Check(message, kind),
            _ => null,
        };

    private static FieldFault? Require(FixMessage message, Tag tag) => message.Has(tag) ? null : FieldFault.Missing(tag);

    private static FieldFault? CheckRange(FixMessage message, Tag tag, long lowest, long highest) =>
        !message.Has(tag) || (message.Integer(tag) is long value && value >= lowest && value <= highest)
            ? null
            : FieldFault.Incorrect(tag, $"from {lowest} to {highest}");

    private static FieldFault? CheckText(FixMessage message, Tag tag, int maxLength) =>
        message[tag].Length <= maxLength && !message[tag].ContainsAnyExceptInRange((byte)' ', (byte)'~')
            ? null
            : FieldFault.Incorrect(tag, $"at most {maxLength} printable ASCII characters");

    private static FieldFault? CheckExpiry(FixMessage message) =>
        message.Char(Tag.TimeInForce) == (byte)TimeInForceCode.GoodTillDate ? Require(message, Tag.ExpireTime) : null;

    private static FieldFault? CheckOneGroup(FixMessage order) =>
        order.Uuid(Tag.OrderGroupID) is Guid group && order.Uuid(Tag.SecondaryClOrdID) is Guid other && group != other
            ? FieldFault.Incorrect(Tag.OrderGroupID, "the same as SecondaryClOrdID<526>")
            : null;

    private static FieldFault? CheckGroupRequest(FixMessage request)
    {
        var action = (OrderGroupActionCode)request.Integer(Tag.OrderGroupAction)!;
        if (action == OrderGroupActionCode.Create && request.Has(Tag.OrderGroupID))
        {
            return new FieldFault(SessionRejectReason.TagNotDefinedForMessage, Tag.OrderGroupID, "left out of a Create");
        }

        const Tag Limit = Tag.OrderGroupContractsLimit;
        return (action == OrderGroupActionCode.Create ? null : Require(request, Tag.OrderGroupID))
            ?? (action is OrderGroupActionCode.Create or OrderGroupActionCode.Update ? Require(request, Limit) : null)
            ?? CheckRange(request, Limit, Limits.MinGroupLimit.WholeContracts, Limits.MaxGroupLimit.WholeContracts);
    }

    private FieldFault? CheckOrderSystemTags(FixMessage message, RequestKind kind)
    {
        Tag[] tags = kind switch
        {
            RequestKind.Cancel => OrderSystemTags.OnCancel,
            RequestKind.Replace => OrderSystemTags.OnReplace,
            _ => OrderSystemTags.OnOrder,
        };
        foreach (Tag tag in tags)
        {
            if (!message.Has(tag)) continue;

            return leniency.Refuses(Leniency.OrderSystemTag) ? new(SessionRejectReason.TagNotDefinedForMessage, tag) : null;
        }

        return null;
    }

    private FieldFault? CheckClientId(FixMessage message, Tag tag)
    {
        if (message[tag].Length <= ClientOrderId.MaxLength && !message[tag].ContainsAnyExcept(ClOrdIDCharacters)) return null;

        FieldFault? unprintable = CheckText(message, tag, ClientOrderId.MaxLength);
        return (unprintable is null ? leniency.Refuses(Leniency.ClOrdIDCharacter) : dialect.IsStrict)
            ? FieldFault.Incorrect(tag, $"at most {ClientOrderId.MaxLength} letters, digits or characters of _-:+=/")
            : unprintable;
    }

    private FieldFault? CheckPriceFormat(FixMessage replace) =>
        FixedPoint.Parse(replace[Tag.Price], flags.OrderPriceDecimals, out _) == NumberStatus.TooManyDecimals
            ? FieldFault.Incorrect(Tag.Price, flags.UseDollars ? "dollars with at most four decimals" : "whole cents")
            : null;

    private FieldFault? CheckParty(FixMessage message)
    {
        int parties = Math.Max(message.Count(Tag.PartyID), message.Count(Tag.PartyRole));
        bool isCounted = message.Has(Tag.NoPartyIDs);
        if (isCounted && message.Integer(Tag.NoPartyIDs) != parties)
        {
            return new FieldFault(SessionRejectReason.IncorrectNumInGroupCount, Tag.NoPartyIDs);
        }

        if (parties == 0) return null;
        if (!isCounted && leniency.Refuses(Leniency.PartyWithoutCount)) return FieldFault.Missing(Tag.NoPartyIDs);
        if (parties > 1) return FieldFault.Incorrect(Tag.NoPartyIDs, "1");
        if ((Require(message, Tag.PartyID) ?? Require(message, Tag.PartyRole)) is { } missing) return missing;
        if (message.Integer(Tag.PartyRole) != (long)PartyRole.CustomerAccount)
        {
            return FieldFault.Incorrect(Tag.PartyRole, "24 (CustomerAccount)");
        }

        if (dialect.PartyIdNamesMember) return CheckText(message, Tag.PartyID, Request.MaxTextLength);

        return message.Uuid(Tag.PartyID) is null || leniency.Refuses(Leniency.PartyWithoutMember)
            ? new FieldFault(SessionRejectReason.IncorrectDataFormat, Tag.PartyID, "a UUID")
            : null;
    }
}
