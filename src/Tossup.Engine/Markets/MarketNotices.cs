namespace Tossup.Engine;

public sealed record SeriesListed(SeriesListing Listing) : Notice
{
    internal override void ApplyTo(ExchangeState state) => state.Markets.Add(Listing);
}

public sealed record EventListed(EventListing Listing) : Notice
{
    internal override void ApplyTo(ExchangeState state) => state.Markets.Add(Listing);
}

public sealed record MarketListed(MarketId Market, MarketListing Listing, MarketPhase Phase) : Notice
{
    internal override void ApplyTo(ExchangeState state) => state.Timers.Watch(state.Markets.Add(Market, Listing, Phase));
}

/// <summary>The cancels or settlements that it causes follow it.</summary>
public sealed record MarketPhaseChanged(MarketId Market, MarketPhase Previous, MarketPhase Phase) : Notice
{
    internal override void ApplyTo(ExchangeState state)
    {
        Market market = state.Markets[Market];
        market.Phase = Phase;
        state.Timers.Watch(market);
        if (Phase.Status != MarketStatus.Finalized) return;

        // Flat positions have nothing to settle, so no event of their own will remove them.
        Position[] flat = [.. market.Positions.Where(position => position.Totals.Net.IsZero)];
        foreach (Position position in flat) position.Account.Drop(position);
    }
}

public sealed record PauseChanged(Pause Pause) : Notice
{
    internal override void ApplyTo(ExchangeState state) => state.Pause = Pause;
}
