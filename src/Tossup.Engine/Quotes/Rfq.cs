namespace Tossup.Engine;

// The numbers of these enums are stored: never reuse one.

public enum RfqStage : byte
{
    Open = 0,

    /// <summary>A quote waits for its maker to confirm.</summary>
    Accepted = 1,

    /// <summary>Nobody can withdraw, and the execution timer runs.</summary>
    Confirmed = 2,

    /// <summary>The maker's order is in. The requester's follows at the same instant.</summary>
    Executing = 3,
    Closed = 4,
}

/// <summary>Why a request for quote, or a quote, is over.</summary>
public enum Ending : byte
{
    None = 0,
    Executed = 1,
    Withdrawn = 2,
    Replaced = 3,
    Expired = 4,
    MarketClosed = 5,
    RfqClosed = 6,
    NotConfirmed = 7,
    PostOnlyCross = 8,

    /// <summary>When the timer ran out, trading was paused or one of the orders was refused.</summary>
    OrderRefused = 9,
}

[Flags]
public enum RfqOptions : byte
{
    None = 0,
    RestRemainder = 1,

    /// <summary>The taker fee comes on top of the target cost, and not out of it.</summary>
    CostExcludesFees = 2,

    /// <summary>Others do not learn who asked until it has traded. No rule looks at this.</summary>
    Anonymous = 4,

    /// <summary>Each change of its best quote is recorded, as a <see cref="BestQuoteChanged"/>.</summary>
    FollowsBestQuote = 8,
}

/// <summary>What is fixed about a request for quote when it is made.</summary>
/// <param name="Session">The key whose session hears of it. The default if it was made outside a session.</param>
/// <param name="Quantity">Zero if it is sized by <paramref name="TargetCost"/>, which otherwise is zero.</param>
public sealed record RfqTerms(
    long Number,
    AccountId Account,
    MarketId Market,
    KeyId Session,
    ClientOrderId ClientId,
    Quantity Quantity,
    Money TargetCost,
    RfqOptions Options,
    Timestamp CreatedAt)
{
    public bool Has(RfqOptions option) => (Options & option) != 0;
}

/// <summary>A request for quote at one moment.</summary>
/// <param name="DueAt">When the clock alone ends its stage.</param>
public sealed record Rfq(RfqTerms Terms, RfqStage Stage, Timestamp UpdatedAt, Timestamp DueAt)
{
    public Ending Ending { get; init; }

    /// <summary>Set from <see cref="RfqStage.Executing"/> on.</summary>
    public OrderId MakerOrder { get; init; }
}
