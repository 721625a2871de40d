namespace Tossup.Engine.Tests;

public abstract class FeeStories(Rulebook rules) : Story(rules)
{
    public sealed class Classic() : FeeStories(Rulebooks.Classic);
    public sealed class November() : FeeStories(Rulebooks.November);

    [Theory]
    [InlineData(FeeType.Quadratic, 0)]
    [InlineData(FeeType.QuadraticWithMakerFees, 0.42)]
    [InlineData(FeeType.QuadraticWithComboMakerFees, 0.84)]
    public void Takers_pay_seven_percent_of_the_variance_and_makers_what_the_fee_type_says(FeeType type, decimal makerFee)
    {
        MarketId snow = Lists("SNOW", FeeSchedule.Standard with { Type = type });
        var bid = Maya.Bids(100, at: 0.40m, In(snow));

        var ask = Tom.Asks(100, at: 0.40m, In(snow));

        Assert.Equal((Dollars(1.68m), Dollars(makerFee)), (ask.State.TakerFees, bid.State.MakerFees));
        Assert.Equal((40 - 1.68m, 60 - makerFee), (Tom.Cash, Maya.Cash));
    }

    [Fact]
    public void An_event_may_override_its_series_fee_type_and_multiplier()
    {
        var listing = new EventListing("SNOW", "SNOW")
        {
            FeeTypeOverride = FeeType.QuadraticWithMakerFees,
            FeeMultiplierOverride = FeeSchedule.UnitMultiplier / 2,
        };
        MarketId snow = Lists(listing, FeeSchedule.Standard, new MarketSetup(new MarketListing("SNOW", "SNOW"), Open))[0];
        var bid = Maya.Bids(100, at: 0.40m, In(snow));

        var ask = Tom.Asks(100, at: 0.40m, In(snow));

        Assert.Equal((Dollars(0.84m), Dollars(0.21m)), (ask.State.TakerFees, bid.State.MakerFees));
    }

    [Fact]
    public void A_balance_change_is_floored_to_a_hundredth_of_a_cent_or_for_a_customer_to_a_cent()
    {
        MarketId snow = Lists("SNOW", FeeSchedule.Standard);
        Trader ann = AdmitsBroker("broker", dollarsEach: 10, "ann").Customer("ann");

        Assert.Equal(Dollars(-0.4168m), Takes(Maya, 1, at: 0.40m, snow).BalanceChange);
        Assert.Equal(Dollars(-0.42m), Takes(ann, 1, at: 0.40m, snow).BalanceChange);
        Assert.Equal(Dollars(0.38m), Takes(ann, -1, at: 0.40m, snow).BalanceChange);
    }

    [Fact]
    public void Rounding_fees_add_up_across_an_orders_taker_and_maker_fills_and_come_back()
    {
        Trader ann = AdmitsBroker("broker", dollarsEach: 10, "ann").Customer("ann");
        MarketId snow = Lists("SNOW", FeeSchedule.Standard with { Type = FeeType.QuadraticWithComboMakerFees });
        Tom.Asks(2, at: 0.50m, In(snow));

        // The taker's $0.035 is rounded up by $0.005, and each maker's $0.0175 by $0.0025.
        var bid = ann.Bids(6, at: 0.50m, In(snow));
        Tom.Asks(2, at: 0.50m, In(snow));
        Tom.Asks(2, at: 0.50m, In(snow));

        Assert.Equal([Dollars(0.04m), Dollars(0.02m), Dollars(0.01m)], bid.Fills.Select(fill => fill.Fee));
    }

    [Fact]
    public void A_rebate_waits_rather_than_make_a_fee_negative()
    {
        Trader ann = AdmitsBroker("broker", dollarsEach: 10, "ann").Customer("ann");
        var bid = ann.Bids(1, at: 0.40m);

        Assert.All([1, 2, 3], _ => Tom.Asks(0.01m, at: 0.40m));

        Assert.All(bid.Fills, fill => Assert.Equal(Dollars(0.006m), fill.Fee));
        Assert.Equal(Dollars(0.018m), bid.State.RoundingCarry);
    }

    [Fact]
    public void A_direct_member_gets_back_a_hundredth_of_a_cent_only_under_the_november_rules()
    {
        MarketId snow = Lists("SNOW", FeeSchedule.Standard);
        Assert.All([1, 2], _ => Maya.Asks(1, at: 0.15m, In(snow)));

        // Each fill's fee is $0.008925 before rounding.
        var bid = Tom.Bids(2, at: 0.15m, In(snow));

        Assert.Equal([Dollars(0.009m), Dollars(IsClassic ? 0.009m : 0.0089m)], bid.Fills.Select(fill => fill.Fee));
    }
}
