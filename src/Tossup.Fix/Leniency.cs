using Tossup.Fix.Codec;
using Tossup.Fix.Dictionary;
using Tossup.Fix.Traffic;
using Tossup.Venue;

namespace Tossup.Fix;

/// <summary>What Kalshi refuses over FIX. A strict dialect does too; any other accepts it, and tells the report.</summary>
internal sealed class Leniency(FixDialect dialect, FixTap tap)
{
    public const string TierTooLow = "API usage level is not allowed for FIX";

    public static readonly Incompatibility
        FieldOutOfPlace = new("a FIX header field after the body, or a field after the trailer", "35=3 with 373=14"),
        GroupOutOfOrder = new("the fields of a FIX repeating group out of order", "35=3 with 373=15"),
        PartyWithoutCount = new("PartyID<448> without NoPartyIDs<453>", "35=3 with 373=1"),
        PartyWithoutMember = new("a PartyID<448> that is a UUID alone", "INVALID_CUSTOMER_ACCOUNT_ID"),
        OrderSystemTag = new("a FIX tag that Kalshi does not list for the request, such as Account<1>", "35=3 with 373=2"),
        ClOrdIDCharacter = new("a ClOrdID<11> with characters other than letters, digits and _-:+=/", "35=3 with 373=5"),
        StaleSendingTime = new("a SendingTime<52> that is over 30 seconds off", "35=3 with 373=10, and then a Logout"),
        RetentionOnRfq = new("MessageRetentionPeriod<20200> on a KalshiRFQ Logon", "with a Logout"),
        LowTier = new("a FIX Logon from a tier below premier", $"with the Logout \"{TierTooLow}\"");

    /// <summary>Call it only for what the client has sent. If it is not refused, it is reported.</summary>
    public bool Refuses(Incompatibility sent)
    {
        if (!dialect.IsStrict) tap.Tolerate(sent);
        return dialect.IsStrict;
    }

    public FieldFault? CheckOrder(FixMessage message) =>
        message.OrderFault is { } fault
        && Refuses(fault.Reason == SessionRejectReason.TagOutOfOrder ? FieldOutOfPlace : GroupOutOfOrder)
            ? fault
            : null;
}
