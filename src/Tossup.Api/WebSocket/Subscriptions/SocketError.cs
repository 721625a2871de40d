using Tossup.Venue;

namespace Tossup.Api;

/// <summary>One of Kalshi's numbered errors, in its words.</summary>
internal sealed record SocketError(int Code, string Message)
{
    public static SocketError Unreadable { get; } = new(1, "Unable to process message");
    public static SocketError ParamsRequired { get; } = new(2, "Params required");
    public static SocketError ChannelsRequired { get; } = new(3, "Channels required");
    public static SocketError SidsRequired { get; } = new(4, "Subscription IDs required");
    public static SocketError UnknownCommand { get; } = new(5, "Unknown command");
    public static SocketError AlreadySubscribed { get; } = new(6, "Already subscribed");
    public static SocketError UnknownSid { get; } = new(7, "Unknown subscription ID");
    public static SocketError UnknownChannel { get; } = new(8, "Unknown channel name");
    public static SocketError AuthenticationRequired { get; } = new(9, "Authentication required");
    public static SocketError ChannelFailed { get; } = new(10, "Channel error");
    public static SocketError InvalidParameter { get; } = new(11, "Invalid parameter");
    public static SocketError ChangedInterval { get; } = new(11, "update_interval_ms cannot change on an existing subscription");
    public static SocketError OneSidRequired { get; } = new(12, "Exactly one subscription ID is required");
    public static SocketError UnsupportedAction { get; } = new(13, "Unsupported action");
    public static SocketError MarketTickerRequired { get; } = new(14, "Market Ticker required");
    public static SocketError ActionRequired { get; } = new(15, "Action required");
    public static SocketError MarketNotFound { get; } = new(16, "Market not found");
    public static SocketError Internal { get; } = new(17, "Internal error");
    public static SocketError TimedOut { get; } = new(18, "Command timeout");
    public static SocketError ShardFactorTooSmall { get; } = new(19, "shard_factor must be > 0");
    public static SocketError ShardFactorRequired { get; } = new(20, "shard_factor is required when shard_key is set");
    public static SocketError ShardKeyOutOfRange { get; } = new(21, "shard_key must be >= 0 and < shard_factor");
    public static SocketError ShardFactorTooLarge { get; } = new(22, "shard_factor must be <= 100");
    public static SocketError MatchIdsRequired { get; } = new(23, "Match IDs required");
    public static SocketError IndexIdsRequired { get; } = new(24, "Index IDs required");
    public static SocketError Overflow { get; } = new(25, "Subscription buffer overflow");
    public static SocketError TooManyMarkets { get; } = new(26, "Subscription market limit exceeded");
    public static SocketError TooManyRequests { get; } = new(27, "Too many requests");
    public static SocketError UnderlyingsRequired { get; } = new(28, "Underlying tickers required");
    public static SocketError InvalidInterval { get; } = new(29, "update_interval_ms must be 0, 100 or 1000");

    /// <summary>One more field, which says what the error is about.</summary>
    private (string Name, string Text)? Subject { get; init; }

    private string Advice => Code switch
    {
        5 => $"; cmd must be one of {string.Join(", ", Enum.GetValues<Verb>().Select(verb => Command.Verbs[verb]))}",
        7 => "; a sid comes from \"subscribed\", and lasts only as long as its subscription and its connection",
        9 => "; a private channel needs a key with the read scope",
        14 => "; give market_ticker or market_tickers",
        16 => "; a ticker is case-sensitive, and an event's ticker is not a market's",
        25 => $"; the client fell {Outbox.Capacity >> 20} MB behind, so it must read faster and subscribe again",
        26 => $"; the most is {Subscription.MostNames}",
        27 => $"; a subscription takes {Subscription.MostCommandsPerSecond} commands a second",
        _ => "",
    };

    public SocketError About(string name, string text) => this with { Subject = (name, text) };

    public SocketError Because(string cause) => About("details", cause);

    public Complaint ToComplaint() => new($"error {Code}", Message + (Subject is (_, string text) ? $": {text}" : Advice))
    {
        IsRateLimit = Code == TooManyRequests.Code,
    };

    public void Write(KalshiWriter json)
    {
        json.Integer("code", Code);
        json.Text("msg", Message);
        if (Subject is (string name, string text)) json.Text(name, text);
    }
}
