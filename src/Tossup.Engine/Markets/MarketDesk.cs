namespace Tossup.Engine;

/// <summary>Takes markets through their life, from opening to payout, and pauses the exchange.</summary>
internal sealed class MarketDesk(ExchangeState state, Recorder recorder, Rulebook rules, QuoteClerk quotes)
{
    public Rejection SetPause(SetPause request)
    {
        Pause pause = request.Kind == PauseKind.Trading
            ? state.Pause with { Trading = request.Paused }
            : state.Pause with { Exchange = request.Paused };
        if (pause == state.Pause) return Rejection.None;

        recorder.Record(new PauseChanged(pause));
        if (request.Paused)
        {
            IEnumerable<Order> open = state.Members.All.SelectMany(member => member.OpenOrders.Orders);
            recorder.CancelAll(open.Where(order => order.State.Has(OrderOptions.CancelOnPause)), CancelReason.Paused);
        }

        return Rejection.None;
    }

    public Rejection Change(ChangeMarket request)
    {
        if (state.Markets.Find(request.Market) is not Market market) return Rejection.MarketNotFound;

        switch (request.Action, market.Phase.Status)
        {
            case (MarketAction.Pause, MarketStatus.Active):
                Enter(market, market.Phase with { Status = MarketStatus.Inactive });
                break;
            case (MarketAction.Resume, MarketStatus.Inactive):
                Enter(market, market.Phase with { Status = MarketStatus.Active });
                recorder.CancelAll(market.Book.Orders, CancelReason.MarketReactivated);
                break;
            case (MarketAction.Close, < MarketStatus.Closed):
                Close(market);
                break;
            case (MarketAction.Dispute, MarketStatus.Determined or MarketStatus.Amended):
                Enter(market, market.Phase with { Status = MarketStatus.Disputed });
                break;
            default:
                return Rejection.WrongMarketStatus;
        }

        return Rejection.None;
    }

    public Rejection Determine(DetermineMarket request)
    {
        ArgumentOutOfRangeException.ThrowIfEqual(request.Result, MarketResult.None);
        if (state.Markets.Find(request.Market) is not Market market) return Rejection.MarketNotFound;

        MarketPhase phase = market.Phase;
        if (phase.Status == MarketStatus.Finalized) return Rejection.MarketSettled;
        if (phase.IsDecided && !request.SettleNow) return Rejection.WrongMarketStatus;

        Price value = request.Result.Pays(request.ScalarValue);
        if (!IsPossible(market, value)) return Rejection.ContradictoryResult;

        if (phase.Status < MarketStatus.Closed) Close(market);
        if (!phase.IsDecided || (phase.Result, phase.Value) != (request.Result, value))
        {
            Enter(market, market.Phase with
            {
                Status = phase.Result == MarketResult.None ? MarketStatus.Determined : MarketStatus.Amended,
                Result = request.Result,
                Value = value,
                SettlesAt = state.Now + market.Listing.SettlementDelay,
            });
        }

        if (request.SettleNow || market.Phase.SettlesAt <= state.Now) Settle(market);
        return Rejection.None;
    }

    public void TakeTimedStep(Market market)
    {
        if (market.Phase.IsDecided) Settle(market);
        else if (market.Phase.ClosesAt <= state.Now) Close(market);
        else Enter(market, market.Phase with { Status = MarketStatus.Active });
    }

    /// <summary>Whether a value can stand beside the undisputed results of the event's other markets.</summary>
    private static bool IsPossible(Market market, Price value)
    {
        IEnumerable<Market> decided = market.Event.ByStrike.Where(other => other == market || other.Phase.IsDecided);
        Price[] values = [.. decided.Select(other => other == market ? value : other.Phase.Value)];
        return Netting.Allows(market.Event.Listing.Netting, values);
    }

    private void Close(Market market)
    {
        Timestamp closedAt = Timestamp.Min(market.Phase.ClosesAt, state.Now);
        Enter(market, market.Phase with { Status = MarketStatus.Closed, ClosesAt = closedAt });
        recorder.CancelAll(market.Book.Orders, CancelReason.MarketClosed);
        quotes.CloseAllIn(market);
    }

    private void Settle(Market market)
    {
        Enter(market, market.Phase with { Status = MarketStatus.Finalized, SettlesAt = state.Now });

        // A result can change what an account is sure of in the event's other markets, even if it holds nothing here.
        IEnumerable<Market> touched = market.Event.Listing.Netting == NettingType.None ? [market] : market.Event.Markets;
        Account[] accounts = [.. touched.SelectMany(other => other.Positions).Select(position => position.Account).Distinct()];
        foreach (Account account in accounts.OrderBy(account => account.Id.Number)) Pay(account, market);
    }

    private void Pay(Account account, Market market)
    {
        Position? position = account.FindPosition(market);
        Money nettingReturn = Netting.DueTo(account, market.Event) - account.EarlyReturnIn(market.Event);
        if (position is null && nettingReturn.IsZero) return;

        MarketPhase phase = market.Phase;
        Money due = (position?.ValueAt(phase.Value) ?? Money.Zero) + nettingReturn;
        Money payout = due.FloorTo(Money.Max(rules.PayoutStep, account.Name.Precision));
        PositionTotals totals = position?.Totals ?? default;
        recorder.Record(new PositionSettled(
            account.Id, market.Id, totals, phase.Result, phase.Value, payout, nettingReturn, Fee: due - payout));
    }

    private void Enter(Market market, MarketPhase phase) =>
        recorder.Record(new MarketPhaseChanged(market.Id, market.Phase, phase with { UpdatedAt = state.Now }));
}
