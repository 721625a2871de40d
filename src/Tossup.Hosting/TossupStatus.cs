using Tossup.Venue;

namespace Tossup.Hosting;

/// <summary>What kind of exchange is running, and how large it is.</summary>
public sealed class TossupStatus
{
    private TossupStatus(TradingVenue venue, int markets, int? clusterNode)
    {
        ClusterNode = clusterNode;
        Dialect = venue.Dialect.Name();
        HasManualClock = venue.HasManualClock;
        Now = new DateTimeOffset(venue.Now.Utc);
        Markets = markets;
    }

    /// <inheritdoc cref="TossupOptions.Dialect"/>
    public string Dialect { get; }

    /// <inheritdoc cref="TossupOptions.ManualClock"/>
    public bool HasManualClock { get; }

    /// <summary>The time on the exchange clock.</summary>
    public DateTimeOffset Now { get; }

    /// <summary>How many markets are listed.</summary>
    public int Markets { get; }

    /// <summary>Which of <see cref="TossupOptions.ClusterNodes"/> this is, from 1. Null outside a cluster.</summary>
    public int? ClusterNode { get; }

    internal static async Task<TossupStatus> ReadAsync(RunningExchange running)
    {
        TradingVenue venue = running.Venue;
        int markets = await venue.TransactAsync(transaction => transaction.State.Markets.All.Count);
        return new TossupStatus(venue, markets, running.Node?.Options.Self + 1);
    }
}
