namespace Tossup.Engine.Tests;

public sealed class NumberTests
{
    [Theory]
    [InlineData("12", NumberStatus.Valid, 1200)]
    [InlineData("-0.5", NumberStatus.Valid, -50)]
    [InlineData(".25000", NumberStatus.Valid, 25)]
    [InlineData("007.", NumberStatus.Valid, 700)]
    [InlineData("10000000000000000", NumberStatus.Valid, 1_000_000_000_000_000_000)]
    [InlineData("10000000000000000.01", NumberStatus.OutOfRange, 0)]
    [InlineData("99999999999999999999999", NumberStatus.OutOfRange, 0)]
    [InlineData("0.001", NumberStatus.TooManyDecimals, 0)]
    [InlineData("", NumberStatus.NotANumber, 0)]
    [InlineData("-.", NumberStatus.NotANumber, 0)]
    [InlineData("1e3", NumberStatus.NotANumber, 0)]
    [InlineData("1.2.3", NumberStatus.NotANumber, 0)]
    public void Text_is_read_exactly_or_not_at_all(string text, NumberStatus status, long hundredths) =>
        Assert.Equal((status, hundredths), (FixedPoint.Parse(text, decimals: 2, out long units), units));

    [Theory]
    [InlineData(0, 2, "0.00")]
    [InlineData(-5, 4, "-0.0005")]
    [InlineData(42, 0, "42")]
    [InlineData(-long.MaxValue, 6, "-9223372036854.775807")]
    public void Numbers_are_written_with_all_their_decimals(long units, int decimals, string text) =>
        Assert.Equal(text, FixedPoint.ToText(units, decimals));

    [Fact]
    public void A_client_id_is_up_to_64_printable_characters()
    {
        string longest = new('~', 64);

        Assert.Equal(longest, ClientId(longest).ToString());
        Assert.All([longest + "x", "tab\t", "é"], text => Assert.False(ClientOrderId.TryParse(text, out _)));
    }

    [Fact]
    public void A_public_id_is_a_version_4_uuid_that_only_its_own_exchange_reads_back()
    {
        var ids = new PublicIds(Salt: 1);

        Guid id = ids.Of(new OrderId(7));

        // Clients keep these ids, so this value must never change.
        Assert.Equal(Guid.Parse("4bde52ae-37e2-46cd-9c64-b071d2b4ad9e"), id);
        Assert.Equal((4, new OrderId(7)), (id.Version, ids.OrderOf(id)));
        Assert.Equal(OrderId.Unknown, ids.OrderOf(ids.Of(new TradeId(7))));
        Assert.Equal(OrderId.Unknown, new PublicIds(Salt: 2).OrderOf(id));
    }
}
