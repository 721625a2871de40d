namespace Tossup.Engine;

/// <summary>Opens and closes requests for quote.</summary>
internal sealed class RfqDesk(ExchangeState state, QuoteClerk clerk, QuoteDesk quotes)
{
    public Rejection Open(RequestQuotes request)
    {
        if (state.Markets.Find(request.Market) is not Market market) return Rejection.MarketNotFound;

        Rejection refused = state.Members.Resolve(request.Account, market.Listing.Shard, out Account account);
        if (refused == Rejection.None) refused = state.Pause.Refuses(allowedInTradingPause: false);
        if (refused != Rejection.None) return refused;
        if (market.Refusal != Rejection.None) return Rejection.RfqMarketNotOpen;
        if (request.TargetCost < Money.Zero || request.TargetCost > Limits.MaxTargetCost) return Rejection.InvalidTargetCost;
        if (!HasOneSize(request, market)) return Rejection.InvalidRfqSize;

        Rfq[] open = state.Rfqs.OpenOf(account.Member.Id);
        Rfq[] own = [.. open.Where(rfq => rfq.Terms.Account == account.Id)];
        Rfq[] replaced = request.ReplacesExisting ? [.. own.SkipLast(1).Where(rfq => rfq.Stage == RfqStage.Open)] : [];
        bool isTaken = !request.ClientId.IsEmpty && open.Except(replaced).Any(rfq => rfq.Terms.ClientId == request.ClientId);
        if (isTaken || (!request.ReplacesExisting && own.Any(rfq => rfq.Terms.Market == market.Id))) return Rejection.RfqExists;
        if (open.Length - replaced.Length >= QuoteRules.MaxOpenRfqs) return Rejection.TooManyRfqs;

        foreach (Rfq old in replaced) clerk.Close(old, Ending.Replaced);
        quotes.OfferForHouse(clerk.Open(new RfqTerms(
            state.Rfqs.LastRfq + 1, account.Id, market.Id, request.Session, request.ClientId, request.Quantity,
            request.TargetCost, request.Options, state.Now)));
        return Rejection.None;
    }

    public Rejection Withdraw(WithdrawRfq request)
    {
        if (state.Pause.Exchange) return Rejection.ExchangePaused;

        Rfq? rfq = request.Rfq is Guid id
            ? state.Rfqs.Find(id)
            : Array.Find(state.Rfqs.OpenOf(request.Account.Member), open => open.Terms.ClientId == request.ClientId);
        if (rfq is null || !state.Rfqs.Owns(request.Account, rfq.Terms.Account)) return Rejection.RfqNotFound;
        if (rfq.Stage == RfqStage.Closed) return Rejection.RfqClosed;
        if (rfq.Stage == RfqStage.Confirmed) return Rejection.QuoteExpired;

        clerk.Close(rfq, Ending.Withdrawn);
        return Rejection.None;
    }

    private static bool HasOneSize(RequestQuotes request, Market market) => request.TargetCost.IsZero
        ? request.Quantity > Quantity.Zero && market.Listing.Trades(request.Quantity)
        : request.Quantity.IsZero;
}
