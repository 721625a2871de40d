using System.Text.Json;
using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Operations;

/// <summary>The words and shapes that several views share. Prices and money are dollars in text.</summary>
public static class ViewJson
{
    /// <summary>The longest list in a view.</summary>
    public const int MostRows = 200;

    /// <summary>The most things that a view visits in one turn of the exchange's lock.</summary>
    public const int Slice = 2_000;

    /// <summary>The member that "account" names, if the query has one.</summary>
    public static MemberId? TraderIn(this VenueDirectory directory, Fields query) =>
        query["account"] is JsonInput name ? directory.TraderNamed(name.AsText()) : null;

    /// <summary>A name of the engine's, in snake case.</summary>
    public static string SnakeCase(this string name) => JsonNamingPolicy.SnakeCaseLower.ConvertName(name);

    public static void WriteOwner(this Utf8JsonWriter json, VenueDirectory directory, AccountId account)
    {
        AccountName name = directory[account];
        json.WriteString("account", directory[name.Member].Name);
        json.WriteNumber("subaccount", name.Subaccount);
        json.WriteString("customer", name.Customer);
        json.WriteNumber("exchange_index", name.Shard);
    }

    public static void WriteOrder(this Utf8JsonWriter json, VenueDirectory directory, OrderState order)
    {
        json.WriteString("id", directory.Ids.Of(order.Id));
        json.WriteString("client_id", order.ClientId.ToString());
        json.WriteOwner(directory, order.Account);
        json.WriteString("ticker", directory[order.Market].Ticker);
        json.WriteString("side", order.Side.Word());
        json.WriteString("status", order.Status.ToString().SnakeCase());
        json.WriteString("time_in_force", order.TimeInForce.ToString().SnakeCase());
        json.WriteString("price", order.Price.ToString());
        json.WriteString("count", order.Quantity.ToString());
        json.WriteString("filled", order.Filled.ToString());
        json.WriteString("remaining", order.Remaining.ToString());
        json.WriteString("updated", order.UpdatedAt.ToString());
    }
}
