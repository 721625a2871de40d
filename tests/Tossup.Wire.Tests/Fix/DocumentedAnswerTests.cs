using System.Text.RegularExpressions;
using Tossup.Hosting;
using Tossup.Wire.Tests.Quotes;
using Tossup.Wire.Tests.Rest;

namespace Tossup.Wire.Tests.Fix;

/// <summary>Holds the gateway to the lists of answers on Kalshi's order entry page.</summary>
public sealed class DocumentedAnswerTests : FixStory
{
    [Fact, InProcess]
    public async Task Every_text_reason_status_and_type_of_the_order_entry_page_can_be_provoked()
    {
        string[] documented = AnswersOn(await File.ReadAllTextAsync(Checkout.Reference("spec/core/fix-order-entry.txt")));
        (FixTrader alice, FixTrader bob) = await AliceAndBob(alicesFlags: "21012=Y");

        await TradeAndChangeOrders(alice, bob);
        await MeetOwnOrders(alice, bob);
        await BreakLimits(alice);
        await AcceptTooLate(alice);
        await TradeWhileShut(alice);

        Assert.Equal(24 + 3 + 9 + 10 + 9 + 3, documented.Length);
        Assert.DoesNotContain(documented, answer => !AllHeard.Any(reply => Has(reply, answer)));
    }

    [Fact]
    public async Task The_manual_says_how_to_provoke_each_of_them()
    {
        string[] documented = AnswersOn(await File.ReadAllTextAsync(Checkout.Reference("spec/core/fix-order-entry.txt")));
        string page = await File.ReadAllTextAsync(Checkout.PathOf("docs/compatibility.md"));
        string table = page.Split("## Provoking each answer")[1];

        Assert.All(
            documented.SelectMany(answer => answer.Split('|')),
            field => Assert.Contains($"`{field.Replace("58=", "", StringComparison.Ordinal)}`", table, StringComparison.Ordinal));
    }

    private static bool Has(FixReply reply, string fields) => fields.Split('|').All(reply.Text.Split('|').Contains);

    /// <summary>Each listed code as <c>tag=value</c>, and each Text together with the code that the page maps it to.</summary>
    private static string[] AnswersOn(string page)
    {
        // The page names these two reasons for 35=9 without their numbers, which are FIX's own.
        var codes = new Dictionary<string, string> { ["102 Broker"] = "102=2", ["102 Invalid price increment"] = "102=18" };
        List<string> answers = [];
        foreach (Match list in Regex.Matches(page, @"\((39|102|103|150)\)\n(?:- (.+)<(\w+)>.*\n)+"))
        {
            foreach ((Capture name, Capture code) in list.Groups[2].Captures.Zip(list.Groups[3].Captures))
            {
                answers.Add(codes[$"{list.Groups[1]} {name}"] = $"{list.Groups[1]}={code}");
            }
        }

        foreach (Match text in Regex.Matches(page, @"(?m)^- ([A-Z_]+) - .*maps to (\w+) “(.+)”"))
        {
            int tag = text.Groups[2].Value == "OrdRejReason" ? 103 : 150;
            answers.Add($"58={text.Groups[1]}|{codes[$"{tag} {text.Groups[3]}"]}");
        }

        answers.AddRange(Regex.Matches(page, @"(?m)^([A-Z_]+) \| (.+) \|$")
            .Select(row => $"58={row.Groups[1]}|{codes[$"102 {row.Groups[2]}"]}"));
        return [.. answers];
    }

    private static async Task TradeAndChangeOrders(FixTrader alice, FixTrader bob)
    {
        await bob.Sells("s", 10, at: 40).HearsAll();
        alice.Buys("post", 1, at: 40, "18=6").Buys("kill", 11, at: 40, "59=4").Buys("now", 1, at: 30, "59=3");
        alice.Buys("filled", 4, at: 40).CancelsBuy("filled", "x").ReplacesBuy("filled", "x", 5);
        alice.Buys("part", 10, at: 40).ReplacesBuy("part", "x", 5).ReplacesBuy("part", "x", 10).ReplacesBuy("part", "less", 9);
        alice.Buys("less", 1, at: 40).CancelsBuy("less", "x").CancelsBuy("nobody", "x");
        await alice.Buys("dear", 1, at: 100).Buys("none", 0, at: 40).HearsAll();
    }

    private static async Task MeetOwnOrders(FixTrader alice, FixTrader bob)
    {
        await bob.Sells("ahead", 1, at: 49).HearsAll();
        alice.Sells("own", 5, at: 50).Buys("after-fill", 5, at: 50).Buys("plain", 5, at: 50).Buys("taker", 5, at: 50, "2964=1");
        await alice.Buys("low", 1, at: 10).ReplacesBuy("low", "x", 1, "44=50").Buys("maker", 5, at: 50, "2964=2").HearsAll();
    }

    private async Task BreakLimits(FixTrader alice)
    {
        await List("CAPPED-27-A", """ "risk_limit_dollars": "5" """);
        await Admit("carol", """ "balance_dollars": "100", "sell_position_floor": 0 """);
        await (await LogOn("carol")).Sells("short", 1, at: 90).HearsAll();

        alice.Sends("35=D|11=x|38=100|40=2|44=10|54=1|55=CAPPED-27-A").Sends("35=D|11=x|38=1|40=2|44=10|54=1|55=NOWHERE");
        alice.Buys("x", 1_000_000, at: 10).Buys("x", 1, at: 10, "79=9").Buys("x", 1, at: 10, Party(Customer));
        alice.Buys("grouped", 1, at: 10, $"526={AlicesGroup}").Sends($"35=UOG|20131=4|20130={AlicesGroup}");
        await alice.Buys("x", 1, at: 10, $"526={AlicesGroup}").Buys("x", 1, at: 10, $"526={UnknownId}").HearsAll();
    }

    private async Task AcceptTooLate(FixTrader alice)
    {
        string quote = await Exchange.Rest("bob").Quotes(await Exchange.Rest("alice").Requests(10), yes: 0.40m, no: 0.55m);
        await Exchange.Rest("bob").DeleteAsync($"/communications/quotes/{quote}").ShouldBe(204);
        await alice.Buys("late", 10, at: 45, $"117={quote}").HearsAll();
    }

    private async Task TradeWhileShut(FixTrader alice)
    {
        TestServer server = Exchange.Server;
        Func<Task>[] steps =
        [
            () => server.PauseTradingAsync(), () => server.ResumeTradingAsync(),
            () => server.PauseExchangeAsync(), () => server.ResumeExchangeAsync(),
            () => server.PauseMarketAsync(Market), () => server.CloseMarketAsync(Market),
            () => server.SettleMarketAsync(Market, MarketOutcome.Yes), () => Exchange.Venue.DisposeAsync().AsTask(),
        ];
        foreach (Func<Task> step in steps)
        {
            await step();
            await alice.Buys("try", 1, at: 10, "59=3").HearsAll();
        }
    }
}
