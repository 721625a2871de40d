namespace Tossup.Engine.Tests;

/// <summary>The audit is only worth its silence if it speaks up about a state that no command could make.</summary>
public sealed class AuditTests() : Story(Rulebooks.Classic)
{
    [Fact]
    public void Cash_from_nowhere_is_found() =>
        ShouldFind("Net deposits are", new AccountRestored(Maya.Account.Id, Dollars(1), Exchange.Now, []));

    [Fact]
    public void An_overdraft_is_found() =>
        ShouldFind("Account 2 of maya is overdrawn: -1.000000.", new AccountFunded(Maya.Account.Id, Dollars(-101)));

    [Fact]
    public void A_contract_with_no_other_side_is_found() => ShouldFind(
        "Market RAIN has 0.00 YES, 1.00 NO",
        new PositionRestored(Maya.Account.Id, Rain, new PositionTotals { Net = Contracts(-1) }));

    [Fact]
    public void An_advance_that_nothing_backs_is_found() => ShouldFind(
        "was returned 1.000000 early in RAIN, but is sure of 0.000000",
        new NettingSwitched(Maya.Account.Id, Enabled: true, [new EarlyReturnChange("RAIN", Dollars(1))], Money.Zero));

    [Fact]
    public void An_order_in_a_closed_market_is_found()
    {
        Maya.Bids(1, at: 0.40m);

        ShouldFind("is closed but has orders", new MarketPhaseChanged(Rain, Open, Open with { Status = MarketStatus.Closed }));
    }

    [Fact]
    public void An_order_in_a_triggered_group_is_found()
    {
        var group = Maya.CreatesOrderGroup(limit: 5);
        Maya.Bids(1, at: 0.40m, In(group));

        OrderGroupChanged created = group.Notices<OrderGroupChanged>().Single();
        ShouldFind("rests in a triggered group", created with { Action = OrderGroupAction.Trigger });
    }

    [Fact]
    public void A_crossed_book_is_found()
    {
        OrderState bid = Maya.Bids(1, at: 0.40m).State;
        var damage = new EventBuffer();
        damage.Add(new OrderAccepted(bid with { Id = new OrderId(9), Side = Side.Sell }));

        ShouldFind("Market RAIN has a crossed book.", damage);
    }

    private void ShouldFind(string violation, Notice notice)
    {
        var damage = new EventBuffer();
        damage.Add(notice);
        ShouldFind(violation, damage);
    }

    private void ShouldFind(string violation, EventBuffer damage)
    {
        ExchangeState copy = Exchange.FromSnapshot();
        copy.Apply(damage.All, Exchange.Now);
        Assert.Contains(violation, string.Join('\n', Audit.Violations(copy)));
    }
}
