using Tossup.Engine;
using Tossup.Operations;
using Tossup.Venue;

namespace Tossup.Sandbox;

/// <summary>A recording, set against the exchange clock.</summary>
/// <param name="Start">When its first frame is due.</param>
internal sealed record Replay(Recording Recording, Timestamp Start, double Speed)
{
    /// <summary>Lists the markets that the exchange lacks, and returns the notices.</summary>
    public static async Task<IReadOnlyList<string>> ListMarketsAsync(
        Recording recording, TradingVenue venue, ScenarioLoader scenarios)
    {
        var notices = new Notices();
        string[] unknown = await venue.TransactAsync(transaction => TakeOver(recording, transaction, notices));
        IReadOnlyList<string> ofListing = await scenarios.AddAsync(recording.Listing(unknown));
        return [.. recording.Notices, .. notices.ToLines(), .. ofListing];
    }

    /// <summary>Plays it from now, and again from the beginning whenever the exchange starts afresh.</summary>
    public static Attached<Replayer> Attach(Recording recording, double speed, VenueSeat seat, Action<string> notify) =>
        seat.Attach<Replayer, ReplayMark>(
            (venue, mark) => new Replayer(new Replay(recording, mark?.Start ?? venue.Now, speed), notify).StartAt(venue, mark),
            player => player.Save());

    public Timestamp TimeOf(RecordedFrame frame) =>
        new(Start.UnixMicros + (long)Math.Min(frame.OffsetMicros / Speed, Timestamp.EndOfTime.UnixMicros));

    /// <summary>Recorded markets stop being living ones. Returns the tickers that are not listed.</summary>
    private static string[] TakeOver(Recording recording, Transaction transaction, Notices notices)
    {
        MarketRegistry markets = transaction.State.Markets;
        foreach (Market market in recording.Tickers.Select(markets.Find).OfType<Market>())
        {
            transaction.Execute(new BriefHouse(market.Id, Brief: null));
            if (market.Phase.Status != MarketStatus.Active)
            {
                notices.Add(market.Listing.Ticker, "not active in the scenario, and the replay trades only in active markets");
            }
        }

        return [.. recording.Tickers.Where(ticker => markets.Find(ticker) is null)];
    }
}
