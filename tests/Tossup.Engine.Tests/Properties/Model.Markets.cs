namespace Tossup.Engine.Tests;

internal sealed partial record Model
{
    /// <summary>Visits, in order, every moment at which something could be due.</summary>
    public Model AdvancedTo(Timestamp time)
    {
        Model later = Copy();
        IEnumerable<Timestamp> moments = Markets
            .SelectMany(market => new[] { market.Listing.OpensAt, market.ClosesAt, market.PaysAt })
            .Concat(Open.Select(order => order.Expiry));
        foreach (Timestamp moment in moments.Where(moment => moment > Now && moment < time).Append(time).Order())
        {
            later.Tick(moment);
        }

        return later;
    }

    private void Tick(Timestamp moment)
    {
        Now = moment;
        EndAll(order => order.Expiry <= Now, CancelReason.Expired);
        foreach (ModelMarket market in Markets)
        {
            if (market.Status == MarketStatus.Initialized && market.Listing.OpensAt <= Now) market.Status = MarketStatus.Active;
            if (market.Status < MarketStatus.Closed && market.ClosesAt <= Now) Close(market);
            if (market.IsDecided && !IsSettled(market) && market.PaysAt <= Now) Settle(market);
        }
    }

    private Rejection Switch(SetPause request)
    {
        Pause = request.Kind == PauseKind.Trading
            ? Pause with { Trading = request.Paused }
            : Pause with { Exchange = request.Paused };
        if (request.Paused) EndAll(order => order.Is(OrderOptions.CancelOnPause), CancelReason.Paused);
        return Rejection.None;
    }

    private Rejection Change(ChangeMarket request)
    {
        ModelMarket market = this[request.Market];
        (bool allowed, MarketStatus next) = request.Action switch
        {
            MarketAction.Pause => (market.Status == MarketStatus.Active, MarketStatus.Inactive),
            MarketAction.Resume => (market.Status == MarketStatus.Inactive, MarketStatus.Active),
            MarketAction.Close => (market.Status < MarketStatus.Closed, MarketStatus.Closed),
            _ => (market.IsDecided && !IsSettled(market), MarketStatus.Disputed),
        };

        market.Status = next;
        if (next == MarketStatus.Active) EndAll(order => order.Market == market.Id, CancelReason.MarketReactivated);
        if (next == MarketStatus.Closed) Close(market);
        return allowed ? Rejection.None : Rejection.WrongMarketStatus;
    }

    private Rejection Determine(DetermineMarket request)
    {
        ModelMarket market = this[request.Market];
        if (IsSettled(market)) return Rejection.MarketSettled;
        if (market.IsDecided && !request.SettleNow) return Rejection.WrongMarketStatus;

        Close(market);
        market.Status = market.Value is null ? MarketStatus.Determined : MarketStatus.Amended;
        decimal scalar = request.ScalarValue.ToDecimal();
        market.Value = request.Result switch { MarketResult.Yes => 1, MarketResult.No => 0, _ => scalar };
        market.PaysAt = request.SettleNow ? Now : Now + market.Listing.SettlementDelay;

        IEnumerable<ModelMarket> decided = ByStrike(market.Listing.EventTicker).Where(other => other.IsDecided);
        if (!IsPossible(market.Netting, [.. decided.Select(other => other.Value!.Value)])) return Rejection.ContradictoryResult;

        if (market.PaysAt == Now) Settle(market);
        return Rejection.None;
    }

    private void Close(ModelMarket market)
    {
        market.Status = MarketStatus.Closed;
        EndAll(order => order.Market == market.Id, CancelReason.MarketClosed);
    }

    private void Settle(ModelMarket market)
    {
        string ticker = market.Listing.EventTicker;
        var before = Accounts.Select(account => (account, NetOf(account.Name, market.Id), EarlyReturn(account, ticker))).ToList();
        market.Status = MarketStatus.Finalized;
        Positions.RemoveAll(position => position.Market == market.Id);

        foreach ((ModelAccount account, decimal net, decimal returned) in before)
        {
            decimal rise = EarlyReturn(account, ticker) - returned;
            decimal step = Math.Max(Rules.PayoutStep.ToDecimal(), account.Precision);
            decimal payout = Floor(Payout(net, market.Value!.Value) + rise, step);
            account.Cash += payout;
            if (net != 0 || rise != 0) Log.Add(new Paid(account.Name, market.Id, payout));
        }
    }
}
