using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Api;

/// <summary>Why a well-formed command is refused, given the markets and what its connection already subscribes to.</summary>
internal readonly struct CommandRules(Command command, StateCopy state, SocketDialect dialect)
{
    private const string SnapshotAction = "get_snapshot";

    private static readonly Incompatibility ChangedTicker = new("a change to a ticker subscription with no filter", "error 13");
    private static readonly Incompatibility RepeatedTrades = new("a second subscribe to trade with no market", "error 14");

    /// <summary>What the command chooses on a channel. Only the ticker takes markets by id.</summary>
    public string[] NamesOn(Channel channel) =>
        channel.Filter is null ? []
        : channel == Channel.Ticker && command.MarketIds is not [] ? state.TickersOfIds
        : command.Names(channel.Filter);

    /// <summary>Whether it names no market where that means all of them.</summary>
    public bool AsksForEverything(Channel channel) => channel.Filter == Filter.Markets && NamesNothing(channel);

    public SocketError? ToSubscribe(Channel channel, Subscription? existing, ApiKey key)
    {
        if (dialect.NeedsReadScope(channel) && !key.Allows(KeyScopes.Read))
        {
            return SocketError.AuthenticationRequired.Because($"{channel.Name} needs a key with the read scope");
        }

        if (channel == Channel.Book && NamesNothing(channel)) return SocketError.MarketTickerRequired;
        return (existing is null ? null : ToMerge(existing)) ?? ToName(channel) ?? ToGrow(channel, existing);
    }

    public SocketError? ToUpdate(Subscription subscription)
    {
        Channel channel = subscription.Channel;
        if (channel.Filter is not Filter filter) return SocketError.UnsupportedAction;
        if (ToChangeTicker(subscription) is SocketError unchangeable) return unchangeable;
        if (command.Action == filter.ListAction) return null;
        if (command.Action == SnapshotAction && channel == Channel.Book)
        {
            return NamesOn(channel) is [] ? dialect.Missing(filter) : ToName(channel);
        }

        bool adds = command.Action == filter.AddAction;
        if (!adds && command.Action != filter.RemoveAction) return SocketError.UnsupportedAction;
        if (NamesNothing(channel)) return dialect.Missing(filter);
        if (!adds && subscription.Names is null) return SocketError.UnsupportedAction.Because("this subscription has no filter");
        return ToName(channel) ?? (adds ? ToGrow(channel, subscription) : null);
    }

    /// <summary>What Kalshi would have held against a change that has been accepted, if anything.</summary>
    public Incompatibility? IncompatibilityWith(Subscription existing) =>
        IsUnfilteredTicker(existing) ? ChangedTicker : RepeatsAllTrades(existing) ? RepeatedTrades : null;

    private static bool IsUnfilteredTicker(Subscription subscription) =>
        subscription.Channel == Channel.Ticker && subscription.Names is null;

    private bool RepeatsAllTrades(Subscription existing) => existing.Channel == Channel.Trades && NamesNothing(Channel.Trades);

    private bool NamesNothing(Channel channel) =>
        NamesOn(channel) is [] && (channel.Filter != Filter.Markets || command.MarketIds is []);

    private SocketError? ToMerge(Subscription existing)
    {
        if (RepeatsAllTrades(existing)) return dialect.RepeatedTradesWithNoMarket;
        if (existing.Channel != Channel.Book) return ToChangeTicker(existing);
        if (command.Interval != (existing.Conflation?.Interval ?? TimeSpan.Zero))
        {
            return SocketError.ChangedInterval;
        }

        return command.UsesYesPrice == !existing.UsesYesPrice
            ? dialect.ChangedPricing.Because("unsubscribe to change use_yes_price")
            : null;
    }

    private SocketError? ToChangeTicker(Subscription subscription) =>
        IsUnfilteredTicker(subscription) ? dialect.ChangedUnfilteredTicker : null;

    private SocketError? ToName(Channel channel)
    {
        if (channel.Filter != Filter.Markets) return null;
        if (state.UnknownTicker is string ticker) return dialect.UnknownMarket?.About("market_ticker", ticker);
        if (command.MarketIds is []) return null;
        if (channel == Channel.Book) return dialect.BookByMarketId;
        if (channel != Channel.Ticker) return SocketError.InvalidParameter.Because($"{channel.Name} takes tickers, not ids");
        return state.UnknownId is Guid id ? dialect.UnknownMarket?.About("market_id", id.ToString()) : null;
    }

    private SocketError? ToGrow(Channel channel, Subscription? existing)
    {
        if (!dialect.Limits(channel, adds: true)) return null;

        SortedSet<string> held = existing?.Names ?? [];
        int total = held.Count + NamesOn(channel).Count(name => !held.Contains(name));
        return total > Subscription.MostNames ? SocketError.TooManyMarkets : null;
    }
}
