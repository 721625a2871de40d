using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Operations;

/// <summary>The members, and what one of them holds now.</summary>
internal static class AccountView
{
    public static async Task<Action<Utf8JsonWriter>> ListAsync(TradingVenue venue, HttpRequest request)
    {
        string search = request.ReadQuery("search")["search"]?.AsText().Trim() ?? "";
        string[] names =
        [
            .. (await TradersAsync(venue)).Select(member => venue.Directory[member].Name)
                .Where(name => name.Contains(search, StringComparison.OrdinalIgnoreCase)),
        ];
        return json =>
        {
            json.WriteNumber("matches", names.Length);
            json.WriteStrings("names", names.Take(ViewJson.MostRows));
        };
    }

    /// <summary>Every member but the house, in order of admission.</summary>
    public static async Task<IEnumerable<MemberId>> TradersAsync(TradingVenue venue) =>
        Enumerable.Range(1, await venue.TransactAsync(exchange => exchange.State.Members.All.Count))
            .Select(number => new MemberId(number))
            .Where(member => member != Member.House);

    public static async Task<Action<Utf8JsonWriter>> ReadAsync(TradingVenue venue, HttpRequest request)
    {
        VenueDirectory directory = venue.Directory;
        MemberId id = directory.TraderNamed(request.Route("name"));
        (Balance[] balances, OrderState[] orders) = await venue.TransactAsync(exchange =>
        {
            Member member = exchange.State.Members[id];
            return (
                member.Accounts.Select(account => new Balance(account.Id, account.Cash, account.Held)).ToArray(),
                exchange.State.Orders.OpenOrdersOf(member).Take(ViewJson.MostRows + 1).Select(order => order.State).ToArray());
        });
        List<Stake> stakes = [];
        foreach (Balance balance in balances)
        {
            stakes.AddRange((await Stake.AllOfAsync(venue, balance.Account)).Where(stake => stake.HasTraded));
        }

        return json =>
        {
            json.WriteString("user_id", directory.Ids.Of(id));
            json.WriteString("tier", directory[id].Tier);
            json.WriteString("cash", Total(balances, balance => balance.Cash));
            json.WriteString("held", Total(balances, balance => balance.Held));
            json.WriteString("value", Total(stakes, stake => stake.Value));
            json.WriteString("unrealized", Total(stakes, stake => stake.Unrealized));
            json.WriteString("realized", Total(stakes, stake => stake.Totals.RealizedProfit));
            json.WriteString("fees", Total(stakes, stake => stake.Totals.Fees));
            json.WriteNumber("balance_count", balances.Length);
            json.WriteObjects("balances", balances.Take(ViewJson.MostRows), (_, balance) =>
            {
                json.WriteOwner(directory, balance.Account);
                json.WriteString("cash", balance.Cash.ToString());
                json.WriteString("held", balance.Held.ToString());
            });
            json.WriteNumber("position_count", stakes.Count);
            json.WriteObjects(
                "positions",
                stakes.OrderByDescending(stake => stake.Totals.Cost).Take(ViewJson.MostRows),
                (_, stake) => stake.Write(json, directory));
            json.WriteBoolean("has_more_orders", orders.Length > ViewJson.MostRows);
            json.WriteObjects("orders", orders.Take(ViewJson.MostRows), (_, order) => json.WriteOrder(directory, order));
        };
    }

    private static string Total<T>(IEnumerable<T> items, Func<T, Money> amount) =>
        new Money(items.Sum(item => amount(item).Micros)).ToString();

    private readonly record struct Balance(AccountId Account, Money Cash, Money Held);
}
