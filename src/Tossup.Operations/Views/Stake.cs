using System.Text.Json;
using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Operations;

/// <summary>A position, copied out of the engine.</summary>
/// <param name="Value">The open contracts at the last price, or at the result once there is one.</param>
internal readonly record struct Stake(AccountId Account, MarketId Market, PositionTotals Totals, Money Value)
{
    public bool HasTraded => !Totals.Volume.IsZero;
    public Money Unrealized => Value - Totals.Cost;

    public static Stake Of(Position position) => new(position.Account.Id, position.Market.Id, position.Totals, position.Value);

    /// <summary>An account's positions. A maker may have one in every market, and those are read a slice at a time.</summary>
    public static async Task<IEnumerable<Stake>> AllOfAsync(TradingVenue venue, AccountId account)
    {
        (Stake[] few, int listed) = await venue.TransactAsync(exchange => (
            exchange.State.Members[account].Positions.Take(ViewJson.Slice).Select(Of).ToArray(),
            exchange.State.Markets.All.Count));
        if (few.Length < ViewJson.Slice) return few;

        List<Stake[]> slices = [];
        foreach (int[] indexes in Enumerable.Range(0, listed).Chunk(ViewJson.Slice))
        {
            slices.Add(await venue.TransactAsync(exchange => indexes
                .Select(index => exchange.State.Members[account].FindPosition(exchange.State.Markets.All[index]))
                .OfType<Position>()
                .Select(Of)
                .ToArray()));

            // Whoever waits for the lock gets it now, and not after the last slice.
            await Task.Delay(1);
        }

        return slices.SelectMany(slice => slice);
    }

    public void Write(Utf8JsonWriter json, VenueDirectory directory)
    {
        json.WriteOwner(directory, Account);
        json.WriteString("ticker", directory[Market].Ticker);
        json.WriteString("net", Totals.Net.ToString());
        json.WriteString("cost", Totals.Cost.ToString());
        json.WriteString("value", Value.ToString());
        json.WriteString("unrealized", Unrealized.ToString());
        json.WriteString("realized", Totals.RealizedProfit.ToString());
        json.WriteString("fees", Totals.Fees.ToString());
    }
}
