namespace Tossup.Engine;

/// <summary>Asks every maker for a quote. Exactly one of the quantity and the target cost must be above zero.</summary>
public sealed record RequestQuotes(AccountRef Account, MarketId Market, Quantity Quantity, Money TargetCost = default) : ICommand
{
    public RfqOptions Options { get; init; }

    /// <summary>Closes the account's other open requests, in any market, but for the newest.</summary>
    public bool ReplacesExisting { get; init; }

    public KeyId Session { get; init; }
    public ClientOrderId ClientId { get; init; }

    Rejection ICommand.RunOn(Exchange exchange) => exchange.Rfqs.Open(this);
}

/// <param name="Rfq">Null finds the request by its client id.</param>
public sealed record WithdrawRfq(AccountRef Account, Guid? Rfq, ClientOrderId ClientId = default) : ICommand
{
    Rejection ICommand.RunOn(Exchange exchange) => exchange.Rfqs.Withdraw(this);
}

/// <summary>Answers a request, in place of the account's earlier quote. A bid of zero declines that outcome.</summary>
public sealed record OfferQuote(AccountRef Account, Guid Rfq, Price YesBid, Price NoBid) : ICommand
{
    /// <summary>Null leaves it to the exchange.</summary>
    public Guid? Id { get; init; }

    /// <summary>If it is stated, it must be the request's.</summary>
    public MarketId? Market { get; init; }

    public KeyId Session { get; init; }
    public bool RestsRemainder { get; init; }
    public bool IsPostOnly { get; init; }

    Rejection ICommand.RunOn(Exchange exchange) => exchange.Quotes.Offer(this);
}

/// <summary>Names a quote for a caller. If a request is stated, the quote must answer it.</summary>
public readonly record struct QuoteRef(AccountRef Account, Guid Id, Guid? Rfq = null);

public sealed record WithdrawQuote(QuoteRef Quote) : ICommand
{
    Rejection ICommand.RunOn(Exchange exchange) => exchange.Quotes.Withdraw(this);
}

/// <param name="MakerSide">Buy takes the maker's YES bid, so that the requester sells YES.</param>
public sealed record AcceptQuote(QuoteRef Quote, Side MakerSide) : ICommand
{
    /// <summary>Null takes all that is offered.</summary>
    public Quantity? Quantity { get; init; }

    /// <summary>Takes the best open quote on that side, which may be another.</summary>
    public bool PrefersBetter { get; init; }

    /// <summary>Set if the client sent an order: the quote must be in this market, and within this YES price.</summary>
    public (MarketId Market, Price Limit)? Order { get; init; }

    public KeyId Session { get; init; }

    /// <summary>For the requester's order.</summary>
    public ClientOrderId ClientId { get; init; }

    Rejection ICommand.RunOn(Exchange exchange) => exchange.Quotes.Accept(this);
}

public sealed record ConfirmQuote(QuoteRef Quote) : ICommand
{
    Rejection ICommand.RunOn(Exchange exchange) => exchange.Quotes.Confirm(this);
}
