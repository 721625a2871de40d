namespace Tossup.Engine;

/// <summary>The first command of every exchange: it fixes how ids look, and admits the house.</summary>
public sealed record OpenExchange(PublicIds Ids) : ICommand
{
    Rejection ICommand.RunOn(Exchange exchange) => exchange.Registrar.Open(this);
}

/// <summary>Lists markets and admits members: all of them, or none.</summary>
public sealed record Setup : ICommand
{
    public IReadOnlyList<SeriesListing> Series { get; init; } = [];
    public IReadOnlyList<EventListing> Events { get; init; } = [];
    public IReadOnlyList<MarketSetup> Markets { get; init; } = [];
    public IReadOnlyList<MemberSetup> Members { get; init; } = [];

    /// <summary>The first reason that this would be refused, or null.</summary>
    public SetupFault? FindFault(ExchangeState state, Rulebook rules) =>
        new SetupCheck(this, state, rules).Faults().FirstOrDefault();

    Rejection ICommand.RunOn(Exchange exchange) => exchange.Registrar.Register(this);
}

/// <param name="Subject">The very listing, <see cref="MarketSetup"/> or <see cref="MemberSetup"/> that is wrong.</param>
public sealed record SetupFault(object Subject, string Cause);

public sealed record MarketSetup(MarketListing Listing, MarketPhase Phase)
{
    /// <summary>These rest as orders of the house. The market must not have closed.</summary>
    public IReadOnlyList<HouseQuote> Quotes { get; init; } = [];

    /// <inheritdoc cref="Market.HouseBrief"/>
    public string? HouseBrief { get; init; }
}

/// <param name="Price">The YES price, on both sides.</param>
public readonly record struct HouseQuote(Side Side, Price Price, Quantity Quantity)
{
    /// <summary>The highest bid or the lowest ask, if there is one.</summary>
    public static Price? Best(IEnumerable<HouseQuote> quotes, Side side)
    {
        Price? best = null;
        foreach (HouseQuote quote in quotes)
        {
            if (quote.Side == side && (best is null || side.Pays(quote.Price) > side.Pays(best.Value))) best = quote.Price;
        }

        return best;
    }
}

/// <summary>A member always gets a primary account on shard 0, listed here or not.</summary>
public sealed record MemberSetup(MemberProfile Profile)
{
    public IReadOnlyList<AccountSetup> Accounts { get; init; } = [];
    public IReadOnlyList<KeyTerms> Keys { get; init; } = [];
    public IReadOnlyList<OrderGroupSetup> Groups { get; init; } = [];
}

public sealed record AccountSetup(Money Balance, int Subaccount = 0, string? Customer = null, int Shard = 0)
{
    internal AccountName NameFor(MemberId member) => new(member, Subaccount, Customer, Shard);
}

/// <param name="Id">Null has one generated.</param>
public sealed record OrderGroupSetup(Guid? Id, Quantity Limit, int Subaccount = 0, int Shard = 0);

public sealed record ExchangeOpened(PublicIds Ids) : Notice
{
    internal override void ApplyTo(ExchangeState state) => state.Ids = Ids;
}
