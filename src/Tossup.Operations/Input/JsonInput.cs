using System.Globalization;
using System.Runtime.InteropServices;
using System.Text.Json;
using Tossup.Engine;

namespace Tossup.Operations;

/// <summary>A value that someone wrote. Each way to read it gives the value, or refuses with its place and the cause.</summary>
/// <param name="Name">What messages call it: usually its key.</param>
public readonly record struct JsonInput(JsonSource Source, JsonElement Element, string Name)
{
    public long Line => Source.PlaceOf(Element).Line;

    /// <summary>Kalshi sends an empty string for many things that are not set.</summary>
    public bool IsFilled => Element.ValueKind != JsonValueKind.Null && Raw is not [(byte)'"', (byte)'"'];

    /// <summary>The value as it was written, with its quotes.</summary>
    private ReadOnlySpan<byte> Raw => JsonMarshal.GetRawUtf8Value(Element);

    public RefusalException Fault(string cause) => Source.FaultAt(Element, cause);

    public RefusalException MustBe(string expected) => Fault($"{Name} must be {expected}, not {Shown}");

    private string Shown => Element.ValueKind switch
    {
        JsonValueKind.Object => "an object",
        JsonValueKind.Array => "a list",
        JsonValueKind.Null => "null",
        _ => Wording.Quote(Element.ToString()),
    };

    /// <summary>Numbers and truth values may be written with or without quotes.</summary>
    private string? Word => Element.ValueKind switch
    {
        JsonValueKind.String => Element.GetString()!.Trim(),
        JsonValueKind.Number or JsonValueKind.True or JsonValueKind.False => Element.GetRawText(),
        _ => null,
    };

    public string AsText() => Word ?? throw MustBe("text");

    public bool AsFlag() => bool.TryParse(Word, out bool flag) ? flag : throw MustBe("true or false");

    public T AsOneOf<T>(IReadOnlyDictionary<string, T> choices)
    {
        string word = AsText();
        foreach ((string name, T choice) in choices)
        {
            if (name.Equals(word, StringComparison.OrdinalIgnoreCase)) return choice;
        }

        throw Fault($"{Name} cannot be {Shown}; {Wording.Suggest(word, choices.Keys)}");
    }

    public decimal AsNumber() =>
        decimal.TryParse(Word, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number)
            ? number
            : throw MustBe("a number");

    /// <summary>A whole number of steps of 10^-decimals. Nothing is rounded.</summary>
    public long AsUnits(int decimals, long min = long.MinValue, long max = long.MaxValue)
    {
        // Nearly every number is plain and good, and needs no string.
        NumberStatus asWritten = FixedPoint.Parse(Raw.Trim((byte)'"'), decimals, out long plain);
        if (asWritten == NumberStatus.Valid && plain >= min && plain <= max) return plain;

        string digits = Word is string word && word.AsSpan().IndexOfAny("eE+") < 0
            ? word
            : AsNumber().ToString(CultureInfo.InvariantCulture);
        return FixedPoint.Parse(digits, decimals, out long units) switch
        {
            NumberStatus.Valid when units >= min && units <= max => units,
            NumberStatus.NotANumber => throw MustBe("a plain number such as 1234.5"),
            NumberStatus.TooManyDecimals =>
                throw MustBe(decimals == 0 ? "a whole number" : $"a number with at most {decimals} decimals"),
            _ when max == long.MaxValue => throw Fault($"{Name} is out of range: {Shown}"),
            _ => throw MustBe($"from {Plain(min)} to {Plain(max)}"),
        };

        string Plain(long bound) => decimals == 0 ? $"{bound}" : FixedPoint.ToText(bound, decimals).TrimEnd('0').TrimEnd('.');
    }

    public int AsIndex() => (int)AsUnits(0, 0, int.MaxValue);

    public Money AsDollars() => new(AsUnits(Money.Decimals, 0, Limits.MaxDeposits.Micros));

    public Quantity AsContracts() => new(AsUnits(Quantity.Decimals, 0, Limits.MaxOrderQuantity.Hundredths));

    public Price AsPrice() => Price.FromCenticents(AsUnits(Price.Decimals, 0, Price.CenticentsPerDollar));

    public Price AsCentsPrice() => Price.FromCenticents(AsUnits(0, 0, 100) * Price.CenticentsPerCent);

    public Guid AsUuid() => Guid.TryParseExact(Word, "D", out Guid id) ? id : throw MustBe("a UUID");

    public Timestamp AsTime(Timestamp now) => AsKalshiTime() ?? TimeText.Parse(Word ?? "", now) ?? throw MustBe(TimeText.Forms);

    /// <summary>
    /// Null unless it is a time of this millennium in UTC, as Kalshi writes them. Those are read the quick way.
    /// </summary>
    public Timestamp? AsKalshiTime() =>
        Raw is [(byte)'"', (byte)'2', .., (byte)'Z', _] && Element.TryGetDateTimeOffset(out DateTimeOffset time)
            ? Timestamp.From(time)
            : null;

    /// <summary>One value stands for a list of one: Kalshi has both under "series", and PowerShell unwraps such lists.</summary>
    public IReadOnlyList<JsonInput> AsList()
    {
        JsonInput list = this;
        return Element.ValueKind == JsonValueKind.Array
            ? [.. Element.EnumerateArray().Select(item => list with { Element = item })]
            : [this];
    }
}
