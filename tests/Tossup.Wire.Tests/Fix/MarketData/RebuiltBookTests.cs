using System.Globalization;
using System.Text.Json;

namespace Tossup.Wire.Tests.Fix.MarketData;

public sealed class RebuiltBookTests() : MarketDataStory("2026-11")
{
    [Fact]
    public async Task An_update_names_the_trade_and_the_event_and_only_ones_own_order()
    {
        (FixTrader alice, FixTrader bob) = await AliceAndBob();
        (FixTrader alices, FixTrader bobs) = (await Watcher(), await Watcher("bob"));
        foreach (FixTrader watcher in (FixTrader[])[alices, bobs]) await Sees(watcher.Sends(Request(1, Market)), "W");

        string placed = (await alice.Buys("mine", 5, at: 40, "79=2").Hears("150=0"))[0][17];
        await Sees(alices, "X", $"11=mine|79=2|21046={placed}");
        await Sees(bobs, "X", $"11=|79=|21046={placed}");
        (await Sees(bobs.Sends(Request(0, Market)), "W", "271=5.00")).ShouldHave($"21046={placed}");

        string trade = (await bob.Sells("hit", 1, at: 40).Hears("150=F"))[0][880];
        await Sees(bobs, "X", $"269=2|1003={trade}|11=", "279=1|271=4.00|11=");
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task Books_rebuilt_from_any_moment_of_random_trading_equal_the_REST_book(int seed)
    {
        (FixTrader alice, FixTrader bob) = await AliceAndBob();
        FixTrader[] watchers = [await Watcher(), await Watcher("bob"), await Watcher(key: 2), await Watcher("bob", key: 2)];
        var dice = new Random(seed);
        for (int step = 0; step < 800; step++)
        {
            // Nothing waits for an answer, so each watcher joins in the thick of it.
            if (step % 200 == 100) watchers[step / 200].Sends(Request(1, Market));
            TakeStep(dice.Next(2) == 0 ? alice : bob, step, dice);
        }

        FixReply[] reports = [.. await alice.HearsAll(), .. await bob.HearsAll()];
        Assert.All((string[])["F", "4", "5"], type => Assert.Contains(reports, report => report[150] == type));
        await Exchange.Server.AdvanceClockAsync(TimeSpan.FromMinutes(2));

        JsonElement rest = (await Exchange.Anonymous.GetAsync($"/markets/{Market}/orderbook")).Json.GetProperty("orderbook_fp");
        (string, decimal, decimal)[] expected = [.. Levels("yes_dollars", "0"), .. Levels("no_dollars", "1")];
        Assert.True(expected.Length > 4, "The trading must leave a book.");
        foreach (FixTrader watcher in watchers) Assert.Equal(expected.Order(), Rebuild(await watcher.HearsAll()).Order());

        IEnumerable<(string, decimal, decimal)> Levels(string side, string type) => rest.GetProperty(side).EnumerateArray()
            .Select(level => (type, type == "0" ? Number(level[0]) : 1 - Number(level[0]), Number(level[1])));

        static decimal Number(JsonElement text) => decimal.Parse(text.GetString()!, CultureInfo.InvariantCulture);
    }

    private static void TakeStep(FixTrader trader, int step, Random dice)
    {
        string[] terms = ["", "", "", "59=3", "59=4", "18=6", "2964=2", ExpiresIn(TimeSpan.FromMinutes(1))];
        (string id, string earlier, decimal size) = ($"o{step}", $"o{step - dice.Next(1, 12)}", dice.Next(1, 2_000) / 100m);
        _ = dice.Next(8) switch
        {
            0 => trader.CancelsBuy(earlier, id),
            1 => trader.ReplacesBuy(earlier, id, size, $"44={dice.Next(40, 56)}"),
            < 5 => trader.Buys(id, size, dice.Next(40, 54), terms[dice.Next(terms.Length)]),
            _ => trader.Sells(id, size, dice.Next(47, 60), terms[dice.Next(terms.Length)]),
        };
    }

    /// <summary>Holds each entry to its action, and the book to never being crossed.</summary>
    private static IEnumerable<(string, decimal, decimal)> Rebuild(FixReply[] messages)
    {
        Dictionary<(string Type, decimal Price), decimal> book = messages[0].ShouldHave("35=W").Entries(269)
            .ToDictionary(level => (level[269], level.Number(270)), level => level.Number(271));
        foreach (FixReply entry in messages[1..].SelectMany(update => update.ShouldHave("35=X").Entries(279)))
        {
            if (entry[269] == "2") continue;

            (string, decimal) level = (entry[269], entry.Number(270));
            Assert.Equal(entry[279] != "0", book.Remove(level));
            if (entry[279] != "2") book[level] = entry.Number(271);
            decimal bestBid = book.Keys.Where(each => each.Type == "0").Select(each => each.Price).DefaultIfEmpty().Max();
            Assert.DoesNotContain(book.Keys, each => each.Type == "1" && each.Price <= bestBid);
        }

        return book.Select(level => (level.Key.Type, level.Key.Price, level.Value));
    }
}
