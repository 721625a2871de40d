using Tossup.Engine;

namespace Tossup.Operations;

/// <summary>
/// Fits a scenario to what an exchange already has, and makes it one command. Use it once, inside a transaction.
/// </summary>
internal sealed class SetupComposer(ExchangeState state, Rulebook rules, ScenarioDialect dialect)
{
    private readonly OrderedDictionary<string, ListingDraft<SeriesListing>> _series = [];
    private readonly OrderedDictionary<string, ListingDraft<EventListing>> _events = [];
    private readonly Dictionary<string, int> _directions = [];
    private readonly Dictionary<object, JsonInput> _origins = new(ReferenceEqualityComparer.Instance);

    public Notices Notices { get; } = new();

    /// <summary>A setup that the exchange will accept as it is now; otherwise a refusal that points into the scenario.</summary>
    public Setup Compose(Scenario scenario, Func<KeyDraft, KeyTerms> termsOf)
    {
        foreach (ListingDraft<SeriesListing> series in scenario.Series) Add(series);
        foreach (ListingDraft<EventListing> listed in scenario.Events) Add(listed);
        MarketSetup[] markets = [.. scenario.Markets.Select(market => From(market.Origin, Place(market)))];
        NoteLookalikes("series", _series.Keys);
        NoteLookalikes("event", _events.Keys);
        var setup = new Setup
        {
            Series = [.. _series.Values.Select(series => From(series.Origin, series.Listing))],
            Events = [.. _events.Values.Select(listed => From(listed.Origin, listed.Listing))],
            Markets = markets,
            Members = [.. scenario.Accounts.Select((account, index) => From(account.Origin, Admit(account, index, termsOf)))],
        };
        return setup.FindFault(state, rules) is SetupFault fault ? throw _origins[fault.Subject].Fault(fault.Cause) : setup;
    }

    private static SeriesListing BareSeries(string ticker) => new(ticker, FeeSchedule.Standard);

    private static EventListing BareEvent(string ticker) => new(ticker, Tickers.SeriesOf(ticker));

    // Pages of one reply repeat their series and events, and so does a scenario that adds markets to an event.
    private static void CheckRepeat<T>(ListingDraft<T> draft, T known, T bare, string name)
    {
        if (!Equals(draft.Listing, known) && !Equals(draft.Listing, bare))
        {
            throw draft.Origin.Fault($"{name}: it is already listed, with other terms");
        }
    }

    private void Add(ListingDraft<SeriesListing> series)
    {
        string ticker = series.Listing.Ticker;
        SeriesListing? known = _series.GetValueOrDefault(ticker)?.Listing ?? state.Markets.FindSeries(ticker);
        if (known is null) _series.Add(ticker, series);
        else CheckRepeat(series, known, BareSeries(ticker), $"series {ticker}");
    }

    /// <summary>Returns the event as it stands, which is the one known before if there is one.</summary>
    private EventListing Add(ListingDraft<EventListing> listed)
    {
        (string ticker, string series) = listed.Listing;
        if ((_events.GetValueOrDefault(ticker)?.Listing ?? state.Markets.FindEvent(ticker)?.Listing) is EventListing known)
        {
            if (listed.Listing != BareEvent(ticker))
            {
                CheckRepeat(listed, known, new EventListing(ticker, known.SeriesTicker), $"event {ticker}");
            }

            return known;
        }

        Add(new ListingDraft<SeriesListing>(listed.Origin, BareSeries(series), ExchangeIndex: null));
        _events.Add(
            ticker, listed with { ExchangeIndex = listed.ExchangeIndex ?? _series.GetValueOrDefault(series)?.ExchangeIndex });
        return listed.Listing;
    }

    private MarketSetup Place(MarketDraft market)
    {
        MarketListing listing = market.Setup.Listing;
        EventListing listed = _events.GetValueOrDefault(listing.EventTicker)?.Listing
            ?? Add(new ListingDraft<EventListing>(market.Origin, BareEvent(listing.EventTicker), market.ExchangeIndex));
        if (listed.Netting == NettingType.Directional) CheckStrike(market);

        int index = market.ExchangeIndex
            ?? _events.GetValueOrDefault(listed.Ticker)?.ExchangeIndex
            ?? (state.Markets.FindEvent(listed.Ticker)?.Markets is [Market sibling, ..] ? sibling.Listing.Shard : 0);
        int shard = dialect.Shard(index);
        return shard == listing.Shard ? market.Setup : market.Setup with { Listing = listing with { Shard = shard } };
    }

    /// <summary>Markets under a mistyped ticker would get default terms, and not the ones written for them.</summary>
    private void NoteLookalikes(string kind, IEnumerable<string> tickers)
    {
        var alike = tickers.GroupBy(ticker => ticker.TrimEnd('.'), StringComparer.OrdinalIgnoreCase);
        foreach (IGrouping<string, string> twins in alike.Where(twins => twins.Count() > 1))
        {
            Notices.Add(
                $"{kind} {string.Join(" and ", twins)}", "listed apart, each with its own terms, since tickers match exactly");
        }
    }

    private void CheckStrike(MarketDraft market)
    {
        (string ticker, string eventTicker) = market.Setup.Listing;
        if (market.Direction == 0)
        {
            Notices.Add(ticker, "no strike in a DIRECNET event, so ranked in the order listed, likeliest first");
        }
        else if (!_directions.TryAdd(eventTicker, market.Direction) && _directions[eventTicker] != market.Direction)
        {
            throw market.Origin.Fault(
                $"market {ticker}: a DIRECNET event cannot mix markets above a strike with markets below one");
        }
    }

    private MemberSetup Admit(AccountDraft account, int index, Func<KeyDraft, KeyTerms> termsOf)
    {
        Guid userId = state.Ids.Of(new MemberId(state.Members.All.Count + index + 1));
        IEnumerable<AccountSetup> balances = account.Setup.Accounts
            .Select(cash => cash.Customer is null ? cash : cash with { Customer = dialect.PartyId(userId, cash.Customer) });
        return account.Setup with { Accounts = [.. balances], Keys = [.. account.Keys.Select(termsOf)] };
    }

    private T From<T>(JsonInput origin, T subject)
        where T : notnull
    {
        _origins[subject] = origin;
        return subject;
    }
}
