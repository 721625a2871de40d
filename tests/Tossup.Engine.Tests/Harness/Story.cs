namespace Tossup.Engine.Tests;

/// <summary>
/// Where every story starts: Maya and Tom have $100 each, and the market RAIN is open and charges no fees.
/// Every story ends with an audit, a replay of its events, and a restore from a snapshot.
/// </summary>
public abstract class Story : IDisposable
{
    protected Story(Rulebook rules)
    {
        Exchange = new Scenario(rules, Time("2026-11-02T15:00:00Z"));
        Rain = Lists("RAIN");
        (Maya, Tom) = (Admits("maya", dollars: 100), Admits("tom", dollars: 100));
    }

    protected Scenario Exchange { get; }
    protected MarketId Rain { get; }
    protected Trader Maya { get; }
    protected Trader Tom { get; }
    protected Trader House => new(Exchange, new AccountRef(Member.House));
    protected MarketPhase Open => new(MarketStatus.Active, ClosesAt: Exchange.Now + TimeSpan.FromDays(365));
    protected bool IsClassic => Exchange.Rules.GroupTriggersAtLimit;

    public void Dispose()
    {
        GC.SuppressFinalize(this);
        Exchange.ShouldBeSound();
    }

    protected Market this[MarketId market] => Exchange.State.Markets[market];

    protected MarketId Lists(string ticker, FeeSchedule fees = default) => Lists(new MarketListing(ticker, ticker), Open, fees);

    /// <summary>Lists a market in an event and a series of its own.</summary>
    protected MarketId Lists(MarketListing listing, MarketPhase? phase = null, FeeSchedule fees = default) =>
        Lists(new EventListing(listing.EventTicker, listing.Ticker), fees, new MarketSetup(listing, phase ?? Open))[0];

    /// <summary>Lists an event with one market for each strike.</summary>
    protected MarketId[] ListsEvent(NettingType netting, params decimal[] strikes) => Lists(
        new EventListing("RACE", "RACE") { Netting = netting },
        fees: default,
        [.. strikes.Select(strike => new MarketSetup(new MarketListing($"RACE-{strike}", "RACE") { Strike = strike }, Open))]);

    protected MarketId[] Lists(EventListing listing, FeeSchedule fees, params MarketSetup[] markets)
    {
        var setup = new Setup { Series = [new SeriesListing(listing.SeriesTicker, fees)], Events = [listing], Markets = markets };
        Outcome listed = Exchange.Run(setup);
        listed.ShouldSucceed();
        return [.. listed.Notices<MarketListed>().Select(notice => notice.Market)];
    }

    protected Trader Admits(string name, decimal dollars) => Admits(new MemberProfile(name), new AccountSetup(Dollars(dollars)));

    protected Trader AdmitsBroker(string name, decimal dollarsEach, params string[] customers) => Admits(
        new MemberProfile(name) { IsFcm = true },
        [.. customers.Select(customer => new AccountSetup(Dollars(dollarsEach), Customer: customer))]);

    protected Trader Admits(MemberProfile profile, params AccountSetup[] accounts)
    {
        Exchange.Run(new Setup { Members = [new MemberSetup(profile) { Accounts = accounts }] }).ShouldSucceed();
        return new Trader(Exchange, new AccountRef(Exchange.State.Members.Find(profile.Name)!.Id));
    }

    /// <summary>Has a trader take YES from the house, or NO if the count is negative, at a YES price.</summary>
    protected Fill Takes(Trader trader, decimal count, decimal at, MarketId? market = null)
    {
        (Term where, decimal size) = (In(market ?? Rain), Math.Abs(count));
        (count > 0 ? House.Asks(size, at, where) : House.Bids(size, at, where)).ShouldSucceed();
        return Assert.Single((count > 0 ? trader.Bids(size, at, where) : trader.Asks(size, at, where)).Fills);
    }

    protected Outcome Changes(MarketId market, MarketAction action) => Exchange.Run(new ChangeMarket(market, action));

    protected Outcome Determines(MarketId market, MarketResult result) => Exchange.Run(new DetermineMarket(market, result));

    protected Outcome Settles(MarketId market, MarketResult result, decimal value = 0) =>
        Exchange.Run(new DetermineMarket(market, result, PriceOf(value), SettleNow: true));

    protected void Pauses(PauseKind kind) => Exchange.Run(new SetPause(kind, Paused: true)).ShouldSucceed();

    protected void Resumes(PauseKind kind) => Exchange.Run(new SetPause(kind, Paused: false)).ShouldSucceed();
}
