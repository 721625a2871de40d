using Tossup.Fix.Dictionary;
using Tossup.Venue;

namespace Tossup.Fix;

/// <summary>Everything on FIX that differs between the dialects. No other code asks which one is in force.</summary>
internal sealed record FixDialect
{
    private static readonly FixDialect Classic = new()
    {
        Number = 3,
        IsStrict = false,
        DropCopyLookback = TimeSpan.FromHours(3),
        PostOnlyCrossCancels = false,
        MarketNotOpen = OrdRejReason.ExchangeClosed,
        NamesInvalidTag = false,
        TruncatesCents = false,
        CancelOfFilledOrder = CxlRejReason.TooLateToCancel,
        CancelInMarketNotOpen = CxlRejReason.Other,
        ReplacedIsAStatus = false,
        ReportsIocCancelByDefault = true,
        PartyIdNamesMember = false,
        SendsLaterTags = false,
        HasShards = false,
        QuoteShard = 0,
        ReportsAcceptedSize = true,
        DropsRfqFlagsOutsideGroup = false,
        LogonCost = RateLimiter.DefaultCost,
        StatusRequestCost = RateLimiter.DefaultCost,
    };

    // Sessions of format 1 logged on under this, and their messages are resent as they were first sent.
    private static readonly FixDialect FirstClassic = Classic with
    {
        Number = 1,
        CancelInMarketNotOpen = CxlRejReason.TooLateToCancel,
    };

    private static readonly FixDialect November2026 = new()
    {
        Number = 2,
        IsStrict = true,
        DropCopyLookback = TimeSpan.FromHours(24),
        PostOnlyCrossCancels = true,
        MarketNotOpen = OrdRejReason.TooLateToEnter,
        NamesInvalidTag = true,
        TruncatesCents = true,
        CancelOfFilledOrder = CxlRejReason.Broker,
        CancelInMarketNotOpen = CxlRejReason.TooLateToCancel,
        ReplacedIsAStatus = true,
        ReportsIocCancelByDefault = false,
        PartyIdNamesMember = true,
        SendsLaterTags = true,
        HasShards = true,
        QuoteShard = 1,
        ReportsAcceptedSize = false,
        DropsRfqFlagsOutsideGroup = true,
        LogonCost = 0,
        StatusRequestCost = 1,
    };

    /// <summary>It is stored with a KalshiRT Logon: never reuse one.</summary>
    public required byte Number { get; init; }

    /// <summary>Whether it refuses what <see cref="Leniency"/> lists, and does not just report it.</summary>
    public required bool IsStrict { get; init; }

    /// <summary>How far back an EventResendRequest may begin.</summary>
    public required TimeSpan DropCopyLookback { get; init; }

    /// <summary>Whether a post-only order that would cross is Canceled, and not Rejected.</summary>
    public required bool PostOnlyCrossCancels { get; init; }

    /// <summary>The reason given for a market that is closed or inactive.</summary>
    public required OrdRejReason MarketNotOpen { get; init; }

    /// <summary>Whether an unsupported value is refused as <c>TAG 44</c>, and not as <c>INVALID_ORDER</c>.</summary>
    public required bool NamesInvalidTag { get; init; }

    /// <summary>Whether a new order or a quote priced in cents loses a fraction of one, and is not refused for it.</summary>
    public required bool TruncatesCents { get; init; }

    public required CxlRejReason CancelOfFilledOrder { get; init; }

    /// <summary>The reason given for a cancel or replace in a market that is inactive, closed or settled.</summary>
    public required CxlRejReason CancelInMarketNotOpen { get; init; }

    /// <summary>Whether a Replaced report has OrdStatus Replaced, and not New or PartiallyFilled.</summary>
    public required bool ReplacedIsAStatus { get; init; }

    /// <summary>The default of EnableIocCancelReport (21007).</summary>
    public required bool ReportsIocCancelByDefault { get; init; }

    /// <summary>Whether a PartyID is the FCM's UUID, an underscore and the customer's name, and not a UUID alone.</summary>
    public required bool PartyIdNamesMember { get; init; }

    /// <summary>Whether reports carry the tags 30, 59 and 715 and the operator, and market data 11, 79, 1003 and 21046.</summary>
    public required bool SendsLaterTags { get; init; }

    /// <summary>Whether ExDestination (100) picks a shard. If not, it is accepted and has no effect.</summary>
    public required bool HasShards { get; init; }

    /// <summary>The shard whose write budget pays for every step of a request for quote.</summary>
    public required int QuoteShard { get; init; }

    /// <summary>Whether a quote's status has the size that was accepted in OrderQty (38), and not the size requested.</summary>
    public required bool ReportsAcceptedSize { get; init; }

    /// <summary>Whether a QuoteRequest's 21015, 21016 and 21033 count only inside its NoRelatedSym group.</summary>
    public required bool DropsRfqFlagsOutsideGroup { get; init; }

    /// <summary>In tokens of the read budget, as is <see cref="StatusRequestCost"/>.</summary>
    public required int LogonCost { get; init; }

    public required int StatusRequestCost { get; init; }

    public static FixDialect Of(Dialect dialect) => dialect == Dialect.Classic ? Classic : November2026;

    public static FixDialect Numbered(byte number) =>
        Array.Find([Classic, FirstClassic, November2026], dialect => dialect.Number == number)
        ?? throw new InvalidDataException($"No FIX dialect has the number {number}.");
}
