namespace Tossup.Engine.Tests;

public abstract class PriceGridStories(Rulebook rules) : Story(rules)
{
    public sealed class Classic() : PriceGridStories(Rulebooks.Classic);
    public sealed class November() : PriceGridStories(Rulebooks.November);

    [Theory]
    [InlineData(0, false)]
    [InlineData(0.001, true)]
    [InlineData(0.0015, false)]
    [InlineData(0.099, true)]
    [InlineData(0.10, true)]
    [InlineData(0.101, false)]
    [InlineData(0.55, true)]
    [InlineData(0.901, true)]
    [InlineData(0.999, true)]
    [InlineData(1, false)]
    public void A_tapered_grid_is_finer_near_its_ends(decimal price, bool trades)
    {
        Term market = InMarketWith(GridOf((0, 0.10m, 0.001m), (0.10m, 0.90m, 0.01m), (0.90m, 1, 0.001m)));

        Assert.Equal(trades ? Rejection.None : Rejection.InvalidPrice, Maya.Bids(1, price, market).Rejection);
    }

    [Fact]
    public void A_sweep_crosses_the_whole_of_the_finest_grid()
    {
        Term market = InMarketWith(GridOf((0, 1, 0.0001m)));
        decimal[] prices = [0.0001m, 0.0063m, 0.0064m, 0.0065m, 0.5000m, 0.9936m, 0.9937m, 0.9999m];
        (decimal, decimal)[] rising = [.. prices.Select(price => (1m, price))];

        foreach (decimal price in prices) Maya.Asks(1, price, market);
        Tom.Bids(8, at: null, market).ShouldHaveTraded(rising);
        foreach (decimal price in prices) Maya.Bids(1, price, market);
        Tom.Asks(8, at: null, market).ShouldHaveTraded([.. rising.Reverse()]);
    }

    [Fact]
    public void A_grid_need_not_be_the_same_from_both_sides()
    {
        Term market = InMarketWith(GridOf((0.02m, 0.50m, 0.07m)));
        Maya.Asks(1, at: 0.44m, market);

        Assert.Equal(PriceOf(0.44m), Tom.Bids(1, at: null, market).State.Price);
        Assert.Equal(PriceOf(0.02m), Tom.Asks(1, at: null, market).State.Price);
    }

    [Fact]
    public void Ranges_must_rise_without_overlap_and_hold_a_price_that_trades()
    {
        Assert.Null(GridOf());
        Assert.Null(GridOf((0, 1, 0)));
        Assert.Null(GridOf((0, 1, 1)));
        Assert.Null(GridOf((0.50m, 0.40m, 0.01m)));
        Assert.Null(GridOf((0, 0.60m, 0.01m), (0.50m, 1, 0.01m)));
    }

    private Term InMarketWith(PriceGrid? grid) => In(Lists(new MarketListing("SNOW", "SNOW") { Grid = grid! }));
}
