using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Api;

internal sealed record MarketCopy(MarketId Id, BookView Book, Price LastPrice, Quantity Volume, Quantity OpenInterest);

/// <summary>What a command needs of the exchange, as of one record.</summary>
internal sealed class StateCopy
{
    /// <param name="channels">Those whose subscriptions the command may start or extend.</param>
    public StateCopy(Transaction exchange, Command command, Channel[] channels, MemberId member)
    {
        ExchangeState state = exchange.State;
        Clock = exchange.Sequence;

        (Guid Id, Market? Market)[] byId = [.. command.MarketIds.Select(id => (id, Find(state, id)))];
        UnknownId = byId.Where(named => named.Market is null).Select(named => (Guid?)named.Id).FirstOrDefault();
        TickersOfIds = [.. byId.Select(named => named.Market?.Listing.Ticker).OfType<string>()];
        string[] tickers = command.Names(Filter.Markets);
        UnknownTicker = Array.Find(tickers, ticker => state.Markets.Find(ticker) is null);

        IEnumerable<Market> named = tickers.Concat(TickersOfIds).Select(state.Markets.Find).OfType<Market>();
        bool meansAll = command.Verb == Verb.Subscribe && tickers is [] && byId is [];
        IEnumerable<Market> markets =
            channels.Contains(Channel.Ticker) && meansAll ? state.Markets.All
            : channels.Contains(Channel.Ticker) || channels.Contains(Channel.Book) ? named
            : [];
        foreach (Market market in markets)
        {
            Markets[market.Listing.Ticker] =
                new MarketCopy(market.Id, BookView.Of(market), market.Tape.LastPrice, market.Tape.Volume, market.OpenInterest);
        }

        if (command.Verb != Verb.Subscribe || !channels.Contains(Channel.Positions)) return;

        Positions = state.Members[member].Accounts.SelectMany(account => account.Positions)
            .ToDictionary(position => (position.Account.Id, position.Market.Id), position => position.Totals);
    }

    /// <summary>The number of that record.</summary>
    public long Clock { get; }

    public string[] TickersOfIds { get; }
    public string? UnknownTicker { get; }
    public Guid? UnknownId { get; }
    public OrderedDictionary<string, MarketCopy> Markets { get; } = [];
    public Dictionary<(AccountId, MarketId), PositionTotals> Positions { get; } = [];

    /// <summary>The copies of those that are listed.</summary>
    public IEnumerable<MarketCopy> Of(IEnumerable<string> tickers) =>
        tickers.Select(ticker => Markets.GetValueOrDefault(ticker)).OfType<MarketCopy>();

    private static Market? Find(ExchangeState state, Guid id) =>
        state.Ids.NumberOf(IdKind.Market, id) is long number and <= int.MaxValue
            ? state.Markets.Find(new MarketId((int)number))
            : null;
}
