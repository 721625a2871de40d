using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Operations;

/// <summary>One market's book, and one member's place in it.</summary>
internal static class MarketView
{
    private const int MostLevels = 100;

    public static async Task<Action<Utf8JsonWriter>> ReadAsync(TradingVenue venue, HttpRequest request)
    {
        VenueDirectory directory = venue.Directory;
        MarketId id = directory.MarketNamed(request.Route("ticker"));
        MemberId? trader = directory.TraderIn(request.ReadQuery("account"));
        (MarketRow row, Presence presence) = await venue.TransactAsync(exchange =>
        {
            Market market = exchange.State.Markets[id];
            Member? member = trader is MemberId named ? exchange.State.Members[named] : null;
            return (MarketRow.Of(market, MostLevels), member is null ? Presence.None : Presence.Of(member, market));
        });
        return json =>
        {
            MarketRow.Write(json, row);
            json.WriteString("rules", Caption.Of(row.Listing).Rules);
            json.WriteObjects("grid", row.Listing.Grid.Ranges, (_, range) =>
            {
                json.WriteString("start", range.Start.ToString());
                json.WriteString("end", range.End.ToString());
                json.WriteString("step", range.Step.ToString());
            });
            presence.Write(json, directory);
        };
    }

    /// <param name="Ahead">The contracts that trade first, at its price and at better ones.</param>
    private readonly record struct Place(OrderState Order, Quantity Ahead);

    private readonly record struct Grouping(Guid Id, int Subaccount);

    /// <param name="Resting">All of the member's resting contracts, of which the places may show only a part.</param>
    private sealed record Presence(Place[] Places, Quantity Resting, Stake[] Stakes, int[] Subaccounts, Grouping[] Groups)
    {
        public static Presence None { get; } = new([], Quantity.Zero, [], [], []);

        public static Presence Of(Member member, Market market)
        {
            int shard = market.Listing.Shard;
            Account[] accounts = [.. member.Accounts.Take(ViewJson.Slice)];
            Position[] positions = [.. accounts.Select(account => account.FindPosition(market)).OfType<Position>()];
            var resting = new Quantity(positions.Sum(position => position.Resting.Hundredths));
            return new Presence(
                resting.IsZero ? [] : [.. PlacesOf(member, market.Book[Side.Sell]), .. PlacesOf(member, market.Book[Side.Buy])],
                resting,
                [.. positions.Select(Stake.Of).Where(stake => stake.HasTraded).Take(ViewJson.MostRows)],
                [.. accounts.Select(account => account.Name.Subaccount).Distinct()],
                [
                    .. member.Groups.Take(ViewJson.MostRows)
                        .Where(group => group.Account.Name.Customer is null && group.Account.Name.Shard == shard)
                        .Select(group => new Grouping(group.Id, group.Account.Name.Subaccount)),
                ]);
        }

        public void Write(Utf8JsonWriter json, VenueDirectory directory)
        {
            var shown = new Quantity(Places.Sum(place => place.Order.Unfilled.Hundredths));
            json.WriteObjects("orders", Places, (_, place) =>
            {
                json.WriteOrder(directory, place.Order);
                json.WriteString("ahead", place.Ahead.ToString());
            });
            json.WriteString("not_shown", Quantity.Max(Quantity.Zero, Resting - shown).ToString());
            json.WriteObjects("positions", Stakes, (_, stake) => stake.Write(json, directory));
            json.WriteStrings("subaccounts", Subaccounts.Order().Select(number => $"{number}"));
            json.WriteObjects("groups", Groups, (_, group) =>
            {
                json.WriteString("id", group.Id);
                json.WriteNumber("subaccount", group.Subaccount);
            });
        }

        // A side may hold millions of orders, so only its front is walked.
        private static IEnumerable<Place> PlacesOf(Member member, BookSide side)
        {
            (Quantity ahead, int found) = (Quantity.Zero, 0);
            foreach (Order order in side.Levels.SelectMany(level => level.Orders).Take(ViewJson.Slice))
            {
                if (order.Account.Member == member)
                {
                    yield return new Place(order.State, ahead);
                    if (++found == ViewJson.MostRows / 2) yield break;
                }

                ahead += order.State.Unfilled;
            }
        }
    }
}
