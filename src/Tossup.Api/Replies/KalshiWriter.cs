using System.Text.Encodings.Web;
using System.Text.Json;
using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Api;

/// <summary>Writes JSON fields in Kalshi's number formats, for one dialect.</summary>
internal sealed class KalshiWriter(Utf8JsonWriter json, RestDialect dialect, VenueDirectory directory)
{
    private const int LongestName = 48;

    /// <summary>
    /// Leaves apostrophes and accents as they are, as Kalshi does. The output is JSON, and is not safe inside HTML.
    /// </summary>
    public static JsonWriterOptions Options { get; } = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public Utf8JsonWriter Raw => json;

    public VenueDirectory Directory => directory;

    public RestDialect Dialect => dialect;

    /// <summary>This writer if the dialect still sends the fields that Kalshi has retired, or else null.</summary>
    public KalshiWriter? Retired => dialect.SendsRetiredFields ? this : null;

    public void Text(string name, string? text) => json.WriteString(name, text);

    public void Text(string name, in ClientOrderId id) => json.WriteString(name, id.Ascii);

    public void Id(string name, Guid id) => json.WriteString(name, id);

    public void Integer(string name, long value) => json.WriteNumber(name, value);

    public void Flag(string name, bool value) => json.WriteBoolean(name, value);

    public void Time(string name, Timestamp time) => json.WriteString(name, time.Utc);

    public void Null(string name) => json.WriteNull(name);

    /// <summary>A JSON number with no trailing zeros.</summary>
    public void Number(string name, long units, int decimals) => json.WriteNumber(name, units / Math.Pow(10, decimals));

    public void Dollars(string name, Price price) => Fixed(name, "", price.Centicents, Price.Decimals);

    public void Dollars(string name, Money amount) => Fixed(name, "", amount.Micros, Money.Decimals);

    /// <summary>Cash, which has the four decimals of a price.</summary>
    public void Balance(string name, Money cash) => Fixed(name, "", cash.Micros / Money.Centicent.Micros, Price.Decimals);

    public void Contracts(string name, Quantity count) => Fixed(name, "", count.Hundredths, Quantity.Decimals);

    /// <summary>Writes stem_dollars and, where it is not retired, the stem in truncated cents.</summary>
    public void PricePair(string stem, Price price)
    {
        Retired?.Integer(stem, price.WholeCents);
        Fixed(stem, "_dollars", price.Centicents, Price.Decimals);
    }

    /// <summary>Writes stem_dollars and, where it is not retired, the stem in cents. A cost or fee rounds up.</summary>
    public void CostPair(string stem, Money cost)
    {
        Retired?.Integer(stem, cost.CeilingTo(Money.Cent).WholeCents);
        Fixed(stem, "_dollars", cost.Micros, Money.Decimals);
    }

    /// <summary>An order's <see cref="CostPair"/>: four decimals if the dialect wants them and nothing is lost.</summary>
    public void OrderCostPair(string stem, Money cost)
    {
        if (dialect.ShortensOrderCosts && cost == cost.FloorTo(Money.Centicent))
        {
            Retired?.Integer(stem, cost.CeilingTo(Money.Cent).WholeCents);
            Fixed(stem, "_dollars", cost.Micros / Money.Centicent.Micros, Price.Decimals);
        }
        else
        {
            CostPair(stem, cost);
        }
    }

    /// <summary>Writes stem_dollars and, where it is not retired, the stem in truncated cents.</summary>
    public void ProfitPair(string stem, Money profit)
    {
        Retired?.Integer(stem, profit.WholeCents);
        Fixed(stem, "_dollars", profit.Micros, Money.Decimals);
    }

    /// <summary>Writes stem_fp and, where it is not retired, the stem in truncated contracts.</summary>
    public void CountPair(string stem, Quantity count)
    {
        Retired?.Integer(stem, count.WholeContracts);
        Fixed(stem, "_fp", count.Hundredths, Quantity.Decimals);
    }

    /// <summary>A decimal string as an item of an array.</summary>
    public void FixedItem(long units, int decimals)
    {
        Span<byte> digits = stackalloc byte[FixedPoint.MaxLength];
        json.WriteStringValue(digits[..FixedPoint.Format(units, decimals, digits)]);
    }

    public void Object<T>(string name, T value, Action<KalshiWriter, T> writeFields)
    {
        json.WriteStartObject(name);
        writeFields(this, value);
        json.WriteEndObject();
    }

    public void Array<T>(string name, IEnumerable<T> items, Action<KalshiWriter, T> writeItem)
    {
        json.WriteStartArray(name);
        foreach (T item in items) writeItem(this, item);
        json.WriteEndArray();
    }

    public void Objects<T>(string name, IEnumerable<T> items, Action<KalshiWriter, T> writeFields)
    {
        json.WritePropertyName(name);
        Objects(items, writeFields);
    }

    /// <summary>An array of objects as an item of an array.</summary>
    public void Objects<T>(IEnumerable<T> items, Action<KalshiWriter, T> writeFields)
    {
        json.WriteStartArray();
        foreach (T item in items)
        {
            json.WriteStartObject();
            writeFields(this, item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    public void Texts(string name, IEnumerable<string> texts) =>
        Array(name, texts, (writer, text) => writer.Raw.WriteStringValue(text));

    public void EmptyArray(string name) => Texts(name, []);

    public void EmptyObject(string name)
    {
        json.WriteStartObject(name);
        json.WriteEndObject();
    }

    private void Fixed(string stem, string suffix, long units, int decimals)
    {
        Span<char> name = stackalloc char[LongestName];
        stem.CopyTo(name);
        suffix.CopyTo(name[stem.Length..]);
        json.WritePropertyName(name[..(stem.Length + suffix.Length)]);
        FixedItem(units, decimals);
    }
}
