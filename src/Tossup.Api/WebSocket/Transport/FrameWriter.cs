using System.Buffers;
using System.Diagnostics.CodeAnalysis;
using System.Text.Json;
using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Api;

/// <summary>Makes frames, one at a time: start one, write its fields, and finish it.</summary>
[SuppressMessage("Design", "CA1001", Justification = "The JSON writer holds nothing but our own buffer.")]
internal sealed class FrameWriter
{
    private readonly ArrayBufferWriter<byte> _buffer = new();
    private readonly Utf8JsonWriter _json;
    private readonly KalshiWriter _fields;
    private readonly SocketDialect _dialect;
    private int _numbersAt;
    private string _type = "";
    private MarketId _market;

    public FrameWriter(TradingVenue venue, SocketDialect dialect)
    {
        (_json, _dialect) = (new Utf8JsonWriter(_buffer, KalshiWriter.Options), dialect);
        _fields = new KalshiWriter(_json, RestDialect.Of(venue.Dialect), venue.Directory);
    }

    /// <summary>The exchange time of the record or command in hand.</summary>
    public Timestamp Now { get; set; }

    /// <summary>The writer if the dialect sends the fields that Kalshi added late in 2026, or else null.</summary>
    public KalshiWriter? Later => _dialect.SendsLaterFields ? _fields : null;

    /// <summary>Starts a frame, and leaves the writer at its top level.</summary>
    /// <param name="id">That of the command which it answers, or 0.</param>
    public KalshiWriter StartEnvelope(string type, long id)
    {
        (_type, _market) = (type, default);
        _json.Reset();
        _buffer.ResetWrittenCount();
        _json.WriteStartObject();
        _fields.Text("type", type);
        if (id != 0) _fields.Integer("id", id);
        _json.Flush();
        _numbersAt = _buffer.WrittenCount;
        return _fields;
    }

    /// <summary>Starts a frame, and leaves the writer inside its "msg".</summary>
    public KalshiWriter Start(string type, long id = 0)
    {
        StartEnvelope(type, id).Raw.WriteStartObject("msg");
        return _fields;
    }

    public void WriteMarket(MarketId market)
    {
        _market = market;
        _fields.Text("market_ticker", _fields.Directory[market].Ticker);
        _fields.Id("market_id", _fields.Directory.Ids.Of(IdKind.Market, market.Number));
    }

    public void WriteUnixTimes(Timestamp time)
    {
        _fields.Integer("ts", time.UnixSeconds);
        _fields.Integer("ts_ms", time.UnixMilliseconds);
    }

    /// <summary>The primary account goes without saying.</summary>
    public void WriteSubaccount(AccountName account)
    {
        if (account.Subaccount != 0) _fields.Integer("subaccount", account.Subaccount);
    }

    public Frame Finish(SocketError? error = null)
    {
        if (_json.CurrentDepth > 1) _json.WriteEndObject();
        Later?.Integer("sending_ts_ms", Now.UnixMilliseconds);
        _json.WriteEndObject();
        _json.Flush();
        return new Frame(_buffer.WrittenSpan.ToArray(), _numbersAt) { Type = _type, Market = _market, Error = error };
    }

    public Frame Error(SocketError error, long id = 0)
    {
        error.Write(Start("error", id));
        return Finish(error);
    }
}
