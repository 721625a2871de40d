using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Sandbox;

/// <summary>Gives every living market its turns. It has nothing to save: the exchange's state says all that it needs.</summary>
internal sealed class HouseTrader : IAgent
{
    private readonly PriorityQueue<LivingMarket, (Timestamp At, int Market)> _turns = new();
    private readonly Timestamp _start;
    private readonly Luck _seed;
    private readonly FairValue _values;
    private int _marketsSeen;

    private HouseTrader(TradingVenue venue)
    {
        (_start, _seed) = (venue.Now, new Luck(venue.Directory.Ids.Salt));
        _values = new FairValue(_seed);
    }

    public static HouseTrader EmployAt(TradingVenue venue)
    {
        var trader = new HouseTrader(venue);
        venue.Employ(trader);
        return trader;
    }

    public Timestamp NextTurnAt(ExchangeState state)
    {
        while (_marketsSeen < state.Markets.All.Count)
        {
            Market market = state.Markets.All[_marketsSeen++];

            // Not before the start, since nobody trades while the exchange is down.
            Timestamp now = Timestamp.Max(_start, state.Now);
            if (_values.TermsOf(market) is LivingTerms terms) Schedule(new LivingMarket(market, terms, _values, _seed), now, now);
        }

        return _turns.TryPeek(out _, out (Timestamp At, int) next) ? next.At : Timestamp.Never;
    }

    public void TakeTurn(Transaction turn, Timestamp horizon)
    {
        LivingMarket market = _turns.Dequeue();
        market.TakeTurn(turn);
        Schedule(market, turn.Now, horizon);
    }

    private void Schedule(LivingMarket market, Timestamp now, Timestamp horizon)
    {
        if (market.TurnAfter(now, horizon) is Timestamp at) _turns.Enqueue(market, (at, market.Id.Number));
    }
}
