using Tossup.Wire.Tests.Clients;
using Tossup.Wire.Tests.Operating;
using Tossup.Wire.Tests.Sandbox;

namespace Tossup.Wire.Tests.WebConsole;

/// <summary>Sets the scene for each story in tests/browser, which Playwright then tells in Chromium.</summary>
[Slow]
public sealed class BrowserTests
{
    [Fact]
    public async Task A_hundred_thousand_markets_are_scrolled_searched_and_priced_live_and_a_title_stays_text()
    {
        IEnumerable<string> many = Enumerable.Range(0, 100_000)
            .Select(number => $$"""{ "ticker": "MANY-{{number / 1000}}-{{number}}", "title": "Number {{number}}" }""");
        await using TestExchange exchange = await TestExchange.StartAsync($$"""
            { "markets": [
                { "ticker": "RAIN-TOMORROW", "title": "<img src=\"x\" onerror=\"alert(1)\"> & <b>rain</b>" },
                {{string.Join(',', many)}} ] }
            """);

        await Browse(exchange, "markets").FinishAsync();
    }

    [Theory]
    [InlineData("market", "classic")]
    [InlineData("accounts", "classic")]
    [InlineData("controls", "2026-11")]
    public async Task A_view_shows_the_exchange_and_acts_on_it(string story, string dialect)
    {
        await using TestExchange exchange = await TestExchange.StartAsync(dialect: dialect);

        await Browse(exchange, story).FinishAsync();
    }

    [Fact]
    public async Task Traffic_is_decoded_and_explained_and_a_fix_field_stays_text()
    {
        await using TestExchange exchange = await TestExchange.StartAsync();
        await exchange.Rest("bob").BuyYesAsync("RAIN-TOMORROW", count: 1, cents: 10);
        await CommandLine.RunAsync(
            "fix", "--home", exchange.Home, "--account", "alice", "35=D|11=one|38=1|40=2|44=10|54=1|55=<svg/onload=alert(1)>");

        await Browse(exchange, "traffic").FinishAsync();
    }

    [Fact]
    public async Task The_page_shows_nothing_without_its_token_and_with_it_carries_on_after_a_restart()
    {
        using var home = new TemporaryFolder();
        await using TestExchange first = await TestExchange.StartAsync(alter: options => options with { HomeFolder = home.Path });
        await first.Server.DepositAsync("alice", 5m);
        int port = first.Server.RestAddress.Port;
        using ClientProgram page = Browse(first, "restart");

        Assert.Equal("stop", await page.ReadLineAsync());
        await first.Server.DisposeAsync();
        Assert.Equal("start", await page.ReadLineAsync());
        await using TestExchange second =
            await TestExchange.StartAsync(alter: options => options with { HomeFolder = home.Path, Port = port });

        await page.FinishAsync();
    }

    [Fact]
    public async Task On_a_venue_the_page_offers_only_what_a_venue_allows()
    {
        using var data = new TemporaryFolder();
        await using TestExchange venue = await RealMarket.StartAsync(data.Path, RealMarket.Opening);
        await venue.Member("maya").BuyYesAsync("HIGHNY-23DEC31", count: 1, cents: 10);

        await Browse(venue, "venue").FinishAsync();
    }

    private static ClientProgram Browse(TestExchange exchange, string story)
    {
        string? chromium = Environment.GetEnvironmentVariable("CHROMIUM")
            ?? Environment.GetEnvironmentVariable("PATH")?.Split(Path.PathSeparator)
                .Select(folder => Path.Combine(folder, "chromium"))
                .FirstOrDefault(File.Exists);
        Checkout.Needs(chromium is not null, "There is no chromium on the path, and CHROMIUM does not name one.");
        Checkout.Needs(
            Directory.Exists(Checkout.PathOf("node_modules/playwright-core")), "Playwright is not installed: run `npm ci`.");
        return ClientProgram.Node(exchange, $"tests/browser/{story}.ts", chromium!);
    }
}
