using System.Collections.Concurrent;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Operations;

/// <summary>A member's finished orders, and what it made in the markets that have settled.</summary>
internal sealed class AccountPast(TradingVenue venue)
{
    private const int OrdersListed = 50;

    // Settlements only accumulate, so each is added up once.
    private readonly ConcurrentDictionary<MemberId, Settled> _settled = [];

    public async Task<Action<Utf8JsonWriter>> ReadAsync(HttpRequest request)
    {
        MemberId member = venue.Directory.TraderNamed(request.Route("name"));
        IReadOnlyList<Dated<OrderState>> orders =
            await venue.History.OrdersAsync(new() { Member = member, Limit = OrdersListed });
        Settled settled = _settled[member] = await AddNewAsync(member, _settled.GetValueOrDefault(member));
        return json =>
        {
            json.WriteString("realized", settled.Profit.ToString());
            json.WriteString("fees", settled.Fees.ToString());
            json.WriteObjects("orders", orders, (_, order) => json.WriteOrder(venue.Directory, order.Value));
        };
    }

    private async Task<Settled> AddNewAsync(MemberId member, Settled known)
    {
        Settled total = known;
        for (var query = new HistoryQuery { Member = member }; ;)
        {
            IReadOnlyList<Dated<PastSettlement>> page = await venue.History.SettlementsAsync(query);
            total = page.Where(row => row.Number > known.Through).Aggregate(total, (sum, row) => sum.With(row));
            if (page.Count < query.Limit || page[^1].Number <= known.Through) return total;

            query = query with { Before = page[^1].Number };
        }
    }

    /// <param name="Through">The number of the latest settlement that is counted.</param>
    /// <param name="Profit">Before fees, from trading and from the payout.</param>
    private readonly record struct Settled(long Through, Money Profit, Money Fees)
    {
        public Settled With(Dated<PastSettlement> row)
        {
            PositionTotals position = row.Value.Settled.FinalPosition;
            return new Settled(Math.Max(Through, row.Number), Profit + position.RealizedProfit, Fees + position.Fees);
        }
    }
}
