using System.Net.WebSockets;
using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Api;

/// <summary>All that differs between dialects on a WebSocket, apart from the number formats that it shares with REST.</summary>
internal sealed record SocketDialect
{
    private static readonly SocketDialect Classic = new()
    {
        UnknownMarket = SocketError.MarketNotFound,
        BookByMarketId = SocketError.MarketTickerRequired,
        ChangedPricing = SocketError.AlreadySubscribed,
        NoMatchIds = SocketError.InvalidParameter,
        Failure = SocketError.Internal,
        Stopping = WebSocketCloseStatus.EndpointUnavailable,
    };

    private static readonly SocketDialect November2026 = new()
    {
        ChangedPricing = SocketError.InvalidParameter,
        ChangedUnfilteredTicker = SocketError.UnsupportedAction,
        RepeatedTradesWithNoMarket = SocketError.MarketTickerRequired,
        NoMatchIds = SocketError.MatchIdsRequired,
        Failure = SocketError.ChannelFailed,
        Stopping = WebSocketCloseStatus.NormalClosure,
        PingsOnlyWhenQuiet = true,
        UnsubscribesAfterError = true,
        SendsLaterFields = true,
        DropsDeterminedBooks = true,
        LimitsOnlyGrowthOfBooks = true,
        AnyKeyHearsRfqs = true,
        OmitsImpliedQuoteSizes = true,
        TradeErrorsWithNoId = [SocketError.UnsupportedAction.Code, SocketError.MarketTickerRequired.Code],
        TickerInterval = TimeSpan.FromSeconds(1),
        TimeStepMicros = TimeSpan.MicrosecondsPerMillisecond,
    };

    // Each of these is the answer to one case. Null accepts it.
    public SocketError? UnknownMarket { get; private init; }
    public SocketError? BookByMarketId { get; private init; }
    public SocketError? ChangedUnfilteredTicker { get; private init; }
    public SocketError? RepeatedTradesWithNoMarket { get; private init; }
    public required SocketError ChangedPricing { get; init; }
    public required SocketError NoMatchIds { get; init; }

    /// <summary>What ends every subscription when the exchange fails, and answers a command that a fault fails.</summary>
    public required SocketError Failure { get; init; }

    /// <summary>The close code when the exchange stops.</summary>
    public required WebSocketCloseStatus Stopping { get; init; }

    /// <summary>Whether every frame that is sent puts the next ping off.</summary>
    public bool PingsOnlyWhenQuiet { get; private init; }

    /// <summary>Whether "unsubscribed" follows an error that ends a subscription.</summary>
    public bool UnsubscribesAfterError { get; private init; }

    /// <summary>sending_ts_ms on every frame, clock on a book's, and last_update_reason on an order's.</summary>
    public bool SendsLaterFields { get; private init; }

    public bool DropsDeterminedBooks { get; private init; }

    /// <summary>Whether a quote leaves out a declined side's size, and the size accepted if a target cost gives it.</summary>
    public bool OmitsImpliedQuoteSizes { get; private init; }

    /// <summary>How long a market's ticker changes are gathered into one frame.</summary>
    public TimeSpan TickerInterval { get; private init; }

    private long TimeStepMicros { get; init; } = 1;
    private bool LimitsOnlyGrowthOfBooks { get; init; }
    private bool AnyKeyHearsRfqs { get; init; }
    private int[] TradeErrorsWithNoId { get; init; } = [];

    public static SocketDialect Of(Dialect dialect) => dialect == Dialect.Classic ? Classic : November2026;

    /// <summary>Whether a command is held to a subscription's limits of markets and of commands a second.</summary>
    public bool Limits(Channel channel, bool adds) => !LimitsOnlyGrowthOfBooks || (channel == Channel.Book && adds);

    public bool NeedsReadScope(Channel channel) => channel.IsPrivate && !(AnyKeyHearsRfqs && channel == Channel.Communications);

    /// <summary>Whether an error on a subscription says which command it answers.</summary>
    public bool EchoesId(Channel? channel, SocketError error) =>
        channel != Channel.Trades || !TradeErrorsWithNoId.Contains(error.Code);

    /// <summary>The answer to a change that names nothing.</summary>
    public SocketError Missing(Filter filter) => filter.Missing ?? NoMatchIds;

    /// <summary>The time as market data and orders spell it out.</summary>
    public Timestamp Truncate(Timestamp time) => new(time.UnixMicros - time.UnixMicros % TimeStepMicros);
}
