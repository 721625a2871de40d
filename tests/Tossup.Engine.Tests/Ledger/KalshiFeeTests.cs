using System.Globalization;

namespace Tossup.Engine.Tests;

/// <summary>Fees that Kalshi really charged, and the figures of its two fee-rounding pages.</summary>
public sealed class KalshiFeeTests() : Story(Rulebooks.Classic)
{
    private static readonly PriceGrid Finest = GridOf((0, 1, 0.0001m))!;

    [Fact]
    public void Every_recorded_fill_costs_the_fee_that_Kalshi_charged()
    {
        string[] rows = File.ReadAllLines(Checkout.Reference("samples/fees.csv"));
        Assert.Equal("role,fee_type,fee_multiplier,count,price_paid,fee_cost", rows[0]);
        Assert.NotEmpty(rows[1..]);

        Assert.All(rows[1..], (row, line) =>
        {
            string[] cells = row.Split(',');
            decimal[] numbers = [.. cells[2..].Select(cell => decimal.Parse(cell, CultureInfo.InvariantCulture))];
            (decimal multiplier, decimal count, decimal price, decimal fee) = (numbers[0], numbers[1], numbers[2], numbers[3]);
            var type = Enum.Parse<FeeType>(cells[1].Replace("_", ""), ignoreCase: true);
            var fees = new FeeSchedule(type, (int)(multiplier * FeeSchedule.UnitMultiplier));
            Term market = In(Lists(new MarketListing($"M{line}", $"M{line}") { Grid = Finest }, fees: fees));

            if (cells[0] == "taker") House.Asks(count, price, market);
            var bid = Maya.Bids(count, price, market);
            if (cells[0] == "maker") House.Asks(count, price, market);

            Assert.Equal(fee, Assert.Single(bid.Fills).Fee.ToDecimal());
        });
    }

    [Fact]
    public void August_three_lots_at_a_subpenny_price() => ShouldRound(
        Rulebooks.Classic, revenue: -0.055m, tradeFee: 0.0085m, roundingFee: 0.0065m,
        (0.0065m, 0, 0.0150m), (0.0130m, 0.01m, 0.0050m), (0.0095m, 0, 0.0150m));

    [Fact]
    public void August_three_fractional_lots() => ShouldRound(
        Rulebooks.Classic, revenue: -0.15m, tradeFee: 0.0041m, roundingFee: 0.0059m,
        (0.0059m, 0, 0.0100m), (0.0118m, 0.01m, 0), (0.0077m, 0, 0.0100m));

    [Fact]
    public void August_three_fractional_lots_at_a_subpenny_price() => ShouldRound(
        Rulebooks.Classic, revenue: -0.009903m, tradeFee: 0.0005m, roundingFee: 0.009597m,
        (0.009597m, 0, 0.010097m), (0.019194m, 0.01m, 0.000097m), (0.018791m, 0.01m, 0.000097m));

    [Fact]
    public void November_three_fills_that_each_overpay_four_tenths_of_a_cent() => ShouldRound(
        Rulebooks.November, revenue: -0.50m, tradeFee: 0.016m, roundingFee: 0.004m,
        (0.004m, 0, 0.02m), (0.008m, 0, 0.02m), (0.012m, 0.01m, 0.01m));

    [Fact]
    public void November_a_customer_buys_one_contract_at_five_and_a_half_cents()
    {
        Exchange.Restart(Rulebooks.November);
        MarketId snow = Lists(new MarketListing("SNOW", "SNOW") { Grid = Finest }, fees: FeeSchedule.Standard);
        House.Asks(1, at: 0.055m, In(snow));

        var bid = AdmitsBroker("broker", dollarsEach: 1, "ann").Customer("ann").Bids(1, at: 0.055m, In(snow));

        Fill fill = Assert.Single(bid.Fills);
        Assert.Equal((Dollars(-0.06m), Dollars(0.005m)), (fill.BalanceChange, fill.Fee));
        Assert.Equal(Dollars(0.001361m), bid.State.RoundingCarry);
    }

    /// <summary>Follows one order of a customer through equal fills. The accumulator is as it stands before the rebate.</summary>
    private static void ShouldRound(
        Rulebook rules,
        decimal revenue,
        decimal tradeFee,
        decimal roundingFee,
        params (decimal Accumulator, decimal Rebate, decimal NetFee)[] fills)
    {
        Money carry = Money.Zero;
        foreach ((decimal Accumulator, decimal Rebate, decimal NetFee) expected in fills)
        {
            var fees = FeeRounding.Of(Dollars(revenue), Dollars(tradeFee), carry, Money.Cent, rules.RebateStep);
            carry = fees.Carry;

            Assert.Equal(roundingFee, fees.RoundingFee.ToDecimal());
            Assert.Equal(expected, ((carry + fees.Rebate).ToDecimal(), fees.Rebate.ToDecimal(), fees.NetFee.ToDecimal()));
        }
    }
}
