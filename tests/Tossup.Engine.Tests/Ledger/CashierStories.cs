namespace Tossup.Engine.Tests;

public abstract class CashierStories(Rulebook rules) : Story(rules)
{
    public sealed class Classic() : CashierStories(Rulebooks.Classic);
    public sealed class November() : CashierStories(Rulebooks.November);

    [Fact]
    public void Withdrawals_and_transfers_must_leave_the_holds_covered()
    {
        Trader desk = Maya.OpensSubaccount(dollars: 1);
        Maya.Bids(100, at: 0.60m);

        Maya.Withdraws(40.0001m).ShouldBeRejected(Rejection.InsufficientBalance);
        Maya.Withdraws(15).ShouldSucceed();
        Maya.Transfers(25.0001m, to: 1).ShouldBeRejected(Rejection.InsufficientBalance);
        Maya.Transfers(25, to: 1).ShouldSucceed();

        Assert.Equal((60, 26), (Maya.Cash, desk.Cash));
    }

    [Fact]
    public void An_amount_is_positive_and_no_finer_than_the_accounts_balance()
    {
        Trader ann = AdmitsBroker("broker", dollarsEach: 1, "ann").Customer("ann");

        Assert.All([0m, -1m, 0.00001m], dollars => Maya.Deposits(dollars).ShouldBeRejected(Rejection.InvalidAmount));
        Maya.Withdraws(-1).ShouldBeRejected(Rejection.InvalidAmount);
        ann.Deposits(0.001m).ShouldBeRejected(Rejection.InvalidAmount);
        Maya.Deposits(0.0001m).ShouldSucceed();
    }

    [Fact]
    public void A_transfer_needs_another_subaccount_and_is_never_made_twice()
    {
        Trader desk = Maya.OpensSubaccount(dollars: 1);

        Maya.Transfers(5, to: 0).ShouldBeRejected(Rejection.TransferToSameAccount);
        Maya.Transfers(5, to: 2).ShouldBeRejected(Rejection.AccountNotFound);
        Maya.Transfers(5, to: 1).ShouldSucceed();
        Exchange.Restart();
        Maya.Transfers(5, to: 1).ShouldBeRejected(Rejection.DuplicateTransfer);

        Assert.Equal(6, desk.Cash);
    }

    [Fact]
    public void A_transfer_id_is_forgotten_after_100000_more()
    {
        var transfers = new RecentTransfers();
        for (int id = 0; id <= 100_000; id++) transfers.Remember($"{id}");

        Assert.Equal((false, true), (transfers.Contains("0"), transfers.Contains("1")));
    }

    [Fact]
    public void Subaccounts_go_up_to_32_under_the_classic_rules_and_63_in_november()
    {
        for (int number = 1; number <= (IsClassic ? 32 : 63); number++)
        {
            Assert.Equal(number, Maya.OpensSubaccount(dollars: 1).Ref.Subaccount);
        }

        Exchange.Run(new CreateSubaccount(Maya.Member)).ShouldBeRejected(Rejection.TooManySubaccounts);
    }

    [Fact]
    public void A_market_on_another_shard_is_traded_with_cash_moved_there()
    {
        MarketId snow = Lists(new MarketListing("SNOW", "SNOW") { Shard = 1 });
        Maya.Bids(1, at: 0.50m, In(snow)).ShouldBeRejected(Rejection.ShardNotFunded);

        Maya.MovesToShard(1, dollars: 101).ShouldBeRejected(Rejection.InsufficientBalance);
        Maya.MovesToShard(1, dollars: 10).ShouldSucceed();

        Maya.Bids(21, at: 0.50m, In(snow)).ShouldBeRejected(Rejection.InsufficientBalance);
        Maya.Bids(1, at: 0.50m, In(snow), order => order with { Shard = 0 }).ShouldBeRejected(Rejection.MarketNotFound);
        Maya.Bids(20, at: 0.50m, In(snow)).ShouldBeResting();
        Assert.Equal((90, 10, 10), (Maya.Cash, Maya.OnShard(1).Cash, Maya.OnShard(1).Held));
    }

    [Fact]
    public void Groups_and_client_ids_belong_to_one_shard()
    {
        MarketId snow = Lists(new MarketListing("SNOW", "SNOW") { Shard = 1 });
        Maya.OnShard(1).Deposits(10).ShouldSucceed();
        var group = Maya.CreatesOrderGroup(limit: 5);
        Maya.Bids(1, at: 0.50m, Named("a"));

        Maya.Bids(1, at: 0.50m, In(snow), In(group)).ShouldBeRejected(Rejection.OrderGroupNotFound);
        Maya.Bids(1, at: 0.50m, In(snow), Named("a")).ShouldBeResting();
    }

    [Fact]
    public void Only_a_primary_account_is_opened_by_a_transfer_to_its_shard()
    {
        Maya.OpensSubaccount(dollars: 1);
        var toDesk = new TransferBetweenShards(Maya.Member, FromShard: 0, ToShard: 1, Dollars(5)) { ToSubaccount = 1 };

        Exchange.Run(toDesk).ShouldBeRejected(Rejection.ShardNotFunded);
        Maya.MovesToShard(1, dollars: 1).ShouldSucceed();
        Trader desk = Maya.OnShard(1).OpensSubaccount(dollars: 1);
        Exchange.Run(toDesk).ShouldSucceed();

        Assert.Equal(6, desk.Cash);
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(101)]
    public void No_account_opens_outside_shards_0_to_100(int shard)
    {
        Maya.MovesToShard(shard, dollars: 1).ShouldBeRejected(Rejection.AccountNotFound);
        Maya.OnShard(shard).Deposits(1).ShouldBeRejected(Rejection.AccountNotFound);
    }
}
