using System.Text.Json;
using Tossup.Engine;
using Tossup.Operations;

namespace Tossup.Sandbox;

/// <summary>Reads a recording of Kalshi's WebSocket feed, of any year, and passes over frames that move no market.</summary>
/// <param name="yesPriced">Whether the NO side of books is given in YES prices, as it is with use_yes_price.</param>
internal sealed class FeedReader(string path, bool yesPriced) : IDisposable
{
    /// <summary>Later than this, a number of seconds would be past the year 5000, so it counts something shorter.</summary>
    private const decimal MostSeconds = 100_000_000_000;

    private readonly JsonObjectReader _stream =
        Guard(path, () => new JsonObjectReader(path, (place, cause) => Refusal($"{path}:{place}", cause)));
    private Timestamp? _firstAt;
    private long _offsetMicros;

    public SequenceGaps Gaps { get; } = new();

    /// <inheritdoc cref="JsonObjectReader.CutShortAt"/>
    public long? CutShortAt => _stream.CutShortAt;

    public static RefusalException Refusal(string where, string cause) =>
        new(System.Net.HttpStatusCode.BadRequest, "invalid_replay", $"{where}: {cause}");

    /// <summary>Null at the end.</summary>
    public RecordedFrame? Next()
    {
        while (Guard(path, () => _stream.Next("a frame")) is JsonInput input)
        {
            Fields frame = Unwrap(new Fields(input, "a frame"));
            string type = frame.Required("type").AsText();
            if (Gaps.IsRepeat(frame) && type is "orderbook_delta" or "trade") continue;
            if (frame["msg"] is not { Element.ValueKind: JsonValueKind.Object } body) continue;

            var message = new Fields(body, $"the msg of a frame of type {Wording.Quote(type)}");
            if (Read(type, message) is not RecordedFrame read) continue;

            if (TimeOf(message, frame) is Timestamp at)
            {
                _firstAt ??= at;
                _offsetMicros = Math.Max(_offsetMicros, at.UnixMicros - _firstAt.Value.UnixMicros);
            }

            read.OffsetMicros = _offsetMicros;
            return read;
        }

        return null;
    }

    public void Dispose() => _stream.Dispose();

    private static T Guard<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or ArgumentException or InvalidDataException)
        {
            throw Refusal(path, error switch
            {
                _ when Directory.Exists(path) => "this is a folder, not a recording",
                FileNotFoundException or DirectoryNotFoundException or ArgumentException => "there is no such file",
                InvalidDataException => "its gzip compression is damaged",
                _ => error.Message,
            });
        }
    }

    /// <summary>Recorders often keep each frame inside an object of their own, beside the time that it came.</summary>
    private static Fields Unwrap(Fields line)
    {
        if (line["type"] is not null && line["msg"] is not null) return line;

        foreach (JsonInput field in line.All.Where(field => field.Element.ValueKind == JsonValueKind.Object))
        {
            var inner = new Fields(field, "a frame");
            if (inner["type"] is not null) return inner;
        }

        return line["type"] is null
            ? throw line.Whole.Fault("this is no frame of Kalshi's WebSocket feed, which has \"type\" and \"msg\"")
            : line;
    }

    /// <summary>The finest time that it has. A snapshot may have none, and then goes with the frame before it.</summary>
    private static Timestamp? TimeOf(Fields message, Fields frame)
    {
        JsonInput? stated = message.Filled("ts");
        if (stated is JsonInput text && text.AsText().Contains(':', StringComparison.Ordinal)) return text.AsTime(now: default);

        stated = message.Filled("ts_ms") ?? stated ?? frame.Filled("sending_ts_ms")
            ?? message.Filled("determination_ts") ?? message.Filled("settled_ts");
        if (stated is not JsonInput number) return null;

        decimal seconds = number.AsNumber();
        while (seconds > MostSeconds) seconds /= 1000;
        return seconds > 0 ? new Timestamp((long)(seconds * TimeSpan.MicrosecondsPerSecond)) : null;
    }

    private static RecordedTrade Trade(string ticker, Fields trade)
    {
        Side taker = (trade.Filled("taker_outcome_side") ?? trade.Required("taker_side")).AsOneOf(KalshiValues.Outcomes);
        Price price = trade.PriceOf("yes_price")
            ?? trade.PriceOf("no_price")?.Complement
            ?? trade.Required("yes_price_dollars").AsPrice();
        Quantity count = (trade.Filled("count_fp") ?? trade.Filled("count") ?? trade.Required("count_fp")).AsContracts();
        return new RecordedTrade(ticker, new HouseQuote(taker.Opposite(), price, count));
    }

    private static RecordedFrame? Lifecycle(string ticker, Fields step) => step["event_type"]?.AsText() switch
    {
        "activated" => new RecordedPause(ticker, IsPaused: false),
        "deactivated" => new RecordedPause(ticker, step["is_deactivated"]?.AsFlag() ?? true),
        "settled" => new RecordedPayout(ticker),
        "determined" when KalshiValues.Results.TryGetValue(step["result"]?.AsText() ?? "", out MarketResult result) =>
            new RecordedResult(
                ticker, result, result == MarketResult.Scalar ? step.Required("settlement_value").AsPrice() : default),
        _ => null,
    };

    private RecordedFrame? Read(string type, Fields message)
    {
        return type switch
        {
            "orderbook_snapshot" => new RecordedBook(Ticker(), [.. Levels(message, "yes"), .. Levels(message, "no")]),
            "orderbook_delta" => Delta(Ticker(), message),
            "trade" when message["is_block_trade"]?.AsFlag() != true => Trade(Ticker(), message),
            "ticker" =>
                new RecordedBook(Ticker(), QuoteReader.Read(message), IsTopOnly: true) { LastPrice = message.PriceOf("price") },
            "market_lifecycle_v2" => Lifecycle(Ticker(), message),
            _ => null,
        };

        string Ticker() => message.Required("market_ticker").AsTicker();
    }

    private IEnumerable<HouseQuote> Levels(Fields book, string outcome)
    {
        JsonInput? inDollars = book[outcome + "_dollars_fp"] ?? book[outcome + "_dollars"];
        return QuoteReader.Bids(inDollars ?? book[outcome], KalshiValues.Outcomes[outcome], inCents: inDollars is null)
            .Where(QuoteReader.IsQuote)
            .Select(Repriced);
    }

    private RecordedDelta Delta(string ticker, Fields delta)
    {
        Side side = delta.Required("side").AsOneOf(KalshiValues.Outcomes);
        Price paid = delta.PriceOf("price") ?? delta.Required("price_dollars").AsPrice();
        long most = Limits.MaxOrderQuantity.Hundredths;
        JsonInput size = delta.Filled("delta_fp") ?? delta.Filled("delta") ?? delta.Required("delta_fp");
        long change = size.AsUnits(Quantity.Decimals, -most, most);
        return new RecordedDelta(ticker, Repriced(new HouseQuote(side, side.Pays(paid), new Quantity(change))));
    }

    private HouseQuote Repriced(HouseQuote bid) => yesPriced ? bid with { Price = bid.Side.Pays(bid.Price) } : bid;
}
