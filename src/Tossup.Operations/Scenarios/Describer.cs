using System.Buffers;
using System.Text.Json;
using Tossup.Engine;

namespace Tossup.Operations;

/// <summary>Keeps the fields of one kind of Kalshi object that only describe it, to be served back as they came.</summary>
/// <param name="modelled">The fields that become part of the exchange's state.</param>
internal sealed class Describer(string[] modelled, Timestamp now, Notices notices)
{
    private static readonly string[] OurKeys = ["risk_limit_dollars", Scenario.LivingKey];

    /// <summary>What trading makes, and the exchange therefore works out for itself.</summary>
    private static readonly string[] Live =
    [
        "volume", "volume_fp", "volume_24h", "volume_24h_fp", "open_interest", "open_interest_fp", "liquidity",
        "liquidity_dollars", "previous_price", "previous_price_dollars", "previous_yes_bid", "previous_yes_bid_dollars",
        "previous_yes_ask", "previous_yes_ask_dollars", "notional_value", "notional_value_dollars", "response_price_units",
        "updated_time", "risk_limit_cents",
    ];

    private readonly HashSet<string> _leftOut = [.. modelled, .. Live];
    private readonly ArrayBufferWriter<byte> _buffer = new();
    private readonly Dictionary<string, string?> _nearMisses = [];

    /// <param name="postponement">How much later than recorded the market closes. Its expiry moves with it.</param>
    public string Describe(string ticker, Fields fields, TimeSpan postponement = default) => JsonText.OfObject(
        json =>
        {
            foreach (JsonInput field in fields.All.Where(field => !_leftOut.Contains(field.Name)))
            {
                CheckSpelling(ticker, field);
                Write(json, field, postponement);
            }
        },
        buffer: _buffer);

    /// <summary>Kalshi adds fields every month, so an unknown one is an error only if it is nearly one of ours.</summary>
    private void CheckSpelling(string ticker, JsonInput field)
    {
        if (!_nearMisses.TryGetValue(field.Name, out string? near))
        {
            if (Wording.Nearest(field.Name, OurKeys.Intersect(modelled), slips: 2) is string ours)
            {
                throw field.Fault($"there is no key {Wording.Quote(field.Name)}; did you mean \"{ours}\"?");
            }

            _nearMisses[field.Name] = near = Wording.Nearest(field.Name, modelled, slips: 1);
        }

        if (near is not null) notices.Add(ticker, $"{Wording.Quote(field.Name)} has no effect; did you mean \"{near}\"?");
    }

    /// <summary>Gives the fields that typed clients read the type that they expect.</summary>
    private void Write(Utf8JsonWriter json, JsonInput field, TimeSpan postponement)
    {
        switch (field.Name)
        {
            case "expiration_time" or "expected_expiration_time" or "latest_expiration_time":
                WriteTime(postponement);
                break;
            case "occurrence_datetime" or "fee_waiver_expiration_time" or "strike_date" or "last_updated_ts":
                WriteTime(TimeSpan.Zero);
                break;
            case "floor_strike" or "cap_strike":
                if (field.IsFilled) json.WriteNumber(field.Name, field.AsNumber());
                break;
            case "can_close_early" or "is_provisional" or "mutually_exclusive" or "available_on_brokers":
                if (field.IsFilled) json.WriteBoolean(field.Name, field.AsFlag());
                break;
            case "title" or "subtitle" or "sub_title" or "yes_sub_title" or "no_sub_title" or "rules_primary" or "rules_secondary"
                or "category" or "frequency" or "expiration_value" or "strike_type" or "market_type"
                when field.Element.ValueKind != JsonValueKind.String:
                if (field.IsFilled) json.WriteString(field.Name, field.AsText());
                break;
            default:
                json.WritePropertyName(field.Name);
                field.Element.WriteTo(json);
                break;
        }

        void WriteTime(TimeSpan later)
        {
            if (!field.IsFilled) return;

            Timestamp? time = field.AsRecordedTime(now) + later;
            json.WriteString(field.Name, time is null ? field.AsText() : $"{Timestamp.Min(time.Value, Timestamp.EndOfTime)}");
        }
    }
}
