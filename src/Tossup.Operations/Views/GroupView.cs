using System.Text.Json;
using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Operations;

/// <summary>An order group's rolling volume against its limit.</summary>
/// <param name="Orders">The open ones, counted no further than <see cref="MostOrdersCounted"/>.</param>
internal sealed record GroupView(Guid Id, AccountId Account, Quantity Volume, Quantity Limit, bool IsTriggered, int Orders)
{
    private const int MostOrdersCounted = 1_000;

    public static async Task<Action<Utf8JsonWriter>> ListAsync(TradingVenue venue)
    {
        List<Guid> ids = [];
        foreach (MemberId[] members in (await AccountView.TradersAsync(venue)).Chunk(ViewJson.Slice))
        {
            ids.AddRange(await venue.TransactAsync(exchange => members
                .SelectMany(member => exchange.State.Members[member].Groups)
                .Take(ViewJson.MostRows + 1 - ids.Count)
                .Select(group => group.Id)
                .ToArray()));
        }

        List<GroupView?> groups = [];
        foreach (Guid id in ids.Take(ViewJson.MostRows)) groups.Add(await venue.TransactAsync(exchange => Of(exchange, id)));

        return json =>
        {
            json.WriteNumber("window_seconds", OrderGroup.Window.TotalSeconds);
            json.WriteBoolean("has_more", ids.Count > ViewJson.MostRows);
            json.WriteObjects("groups", groups.OfType<GroupView>(), (_, group) => group.Write(json, venue.Directory));
        };
    }

    /// <summary>Null if it has just been deleted.</summary>
    private static GroupView? Of(Transaction exchange, Guid id) => exchange.State.Groups.Find(id) is OrderGroup group
        ? new GroupView(
            id, group.Account.Id, group.VolumeAt(exchange.Now), group.Limit, group.IsTriggered,
            group.Orders.Take(MostOrdersCounted).Count())
        : null;

    private void Write(Utf8JsonWriter json, VenueDirectory directory)
    {
        json.WriteString("id", Id);
        json.WriteOwner(directory, Account);
        json.WriteString("volume", Volume.ToString());
        json.WriteString("limit", Limit.ToString());
        json.WriteBoolean("triggered", IsTriggered);
        json.WriteNumber("orders", Orders);
        json.WriteBoolean("has_more_orders", Orders == MostOrdersCounted);
    }
}
