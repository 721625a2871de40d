using System.Collections.Frozen;
using System.Runtime.CompilerServices;
using System.Text.Json;
using Tossup.Engine;

namespace Tossup.Api;

/// <summary>Reads the details of one kind of listing, once for each listing.</summary>
/// <param name="liveFields">
/// The fields that come from the exchange, with no _dollars or _fp. Details never supply them, in any number format.
/// </param>
internal sealed class Descriptions(params string[] liveFields)
{
    private readonly ConditionalWeakTable<string, Description> _known = [];
    private readonly FrozenSet<string> _live =
        liveFields.SelectMany(stem => new[] { stem, stem + "_dollars", stem + "_fp" }).ToFrozenSet();

    public Description this[string details] =>
        _known.GetOrAdd(details, static (text, live) => new Description(text, live), _live);
}

/// <summary>What a listing tells people: its titles, rules, strikes and whatever else the scenario gave.</summary>
internal sealed class Description
{
    private readonly Dictionary<string, JsonElement> _given = [];
    private readonly KeyValuePair<string, JsonElement>[] _descriptive;

    public Description(string details, FrozenSet<string> liveFields)
    {
        foreach (JsonProperty field in JsonElement.Parse(details).EnumerateObject())
        {
            if (field.Value.ValueKind != JsonValueKind.Null) _given[field.Name] = field.Value;
        }

        _descriptive = [.. _given.Where(field => !liveFields.Contains(field.Key))];
    }

    /// <summary>Undefined if the field is absent.</summary>
    public JsonElement this[string name] => _given.GetValueOrDefault(name);

    public bool Lacks(string name) => !_given.ContainsKey(name);

    public string? Text(string name) => TextOf(this[name]);

    public IEnumerable<string> Texts(string name) =>
        this[name] is { ValueKind: JsonValueKind.Array } items ? items.EnumerateArray().Select(TextOf).OfType<string>() : [];

    public Timestamp? Time(string name) =>
        this[name] is { ValueKind: JsonValueKind.String } text && text.TryGetDateTimeOffset(out DateTimeOffset time)
            ? Timestamp.From(time)
            : null;

    /// <summary>Writes every field that is not live.</summary>
    public void Write(KalshiWriter json)
    {
        foreach ((string name, JsonElement value) in _descriptive) Write(json, name, value);
    }

    /// <summary>Writes one field, if it was given.</summary>
    public void Write(KalshiWriter json, string name)
    {
        if (!Lacks(name)) Write(json, name, _given[name]);
    }

    /// <summary>Writes a required text, unless it was given.</summary>
    public void Default(KalshiWriter json, string name, string text)
    {
        if (Lacks(name)) json.Text(name, text);
    }

    private static string? TextOf(JsonElement value) => value.ValueKind == JsonValueKind.String ? value.GetString() : null;

    private static void Write(KalshiWriter json, string name, JsonElement value)
    {
        json.Raw.WritePropertyName(name);
        value.WriteTo(json.Raw);
    }
}
