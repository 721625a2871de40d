using System.Collections.Concurrent;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Json.Schema;
using YamlDotNet.Serialization;

namespace Tossup.Wire.Tests.WebSocket;

/// <summary>The check that every frame in every test goes through: against Kalshi's AsyncAPI file, and its recordings.</summary>
internal static partial class KalshiFrames
{
    private const string Specification = "spec/asyncapi.yaml";

    // "pattern" is left out, since Kalshi's own example tickers break it.
    private static readonly string[] Constraints =
        ["type", "const", "enum", "required", "format", "minimum", "minItems", "maxItems"];

    // What Kalshi documents elsewhere: fields from before or after the file's date. "details" is ours.
    private static readonly string[] InBoth =
        ["seq", "sid", "id", "details", "exchange_index", "index_ids", "underlying_tickers", "match_ids"];
    private static readonly string[] Later = ["sending_ts_ms", "clock", "last_update_reason"];
    private static readonly string[] Retired =
    [
        "yes", "no", "yes_dollars", "no_dollars", "price", "delta", "yes_bid", "yes_ask", "volume", "open_interest", "Clock",
        "yes_price", "no_price", "count", "post_position", "contracts_limit", "position", "position_cost", "realized_pnl",
        "fees_paid", "position_fee_cost", "no_bid",
    ];

    private static readonly string[] SometimesAbsent = ["id", "market_tickers", "yes_dollars_fp", "no_dollars_fp"];

    private static readonly Lazy<JsonElement> Components = new(ReadSpecification);
    private static readonly Lazy<JsonElement[]> Recordings = new(() =>
    [
        .. from name in new[] { "book-2026-11", "books-2026-08", "ticker-2026-02", "trades-2026-02" }
           from line in File.ReadLines(Checkout.Reference($"samples/ws-{name}.jsonl"))
           where line.Length > 0
           select JsonElement.Parse(line),
    ]);

    private static readonly ConcurrentDictionary<string, Lazy<Kind>> Kinds = [];

    public static bool ArePresent => File.Exists(Checkout.PathOf(Path.Combine("..", "shared", Specification)));

    public static IEnumerable<JsonElement> Real => Recordings.Value;

    public static IEnumerable<(int Code, string Name)> Errors => ReadYaml().GetProperty("x-error-codes").GetProperty("codes")
        .EnumerateArray().Select(error => (error.GetProperty("code").GetInt32(), error.GetProperty("name").GetString()!));

    public static string[] Faults(string dialect, JsonElement frame)
    {
        bool isList = frame.TryGetProperty("msg", out JsonElement body) && body.ValueKind == JsonValueKind.Array;
        string type = isList ? "list_subscriptions" : frame.GetProperty("type").GetString()!;
        Kind kind = Kinds.GetOrAdd(type, _ => new(() => Describe(type))).Value;

        (string[] added, string[] absent) = dialect == "classic" ? (Retired, Later) : (Later, Retired);
        JsonProperty[] fields = [.. Fields(frame)];
        string[] names = [.. fields.Select(field => field.Name)];

        // The specification wants a UUID, but this is what Kalshi was seen to send for a ticker that it does not know.
        if (type == "orderbook_snapshot" && dialect != "classic" && body.GetProperty("market_id").ValueEquals("")) return [];
        return
        [
            .. SchemaFaults(kind.Schema, frame),
            .. names.Except([.. kind.Documented, .. InBoth, .. added]).Select(name => $"{name} is not a field of this dialect"),
            .. kind.Recorded.Keys.Except([.. names, .. absent, .. SometimesAbsent]).Select(name => $"Kalshi also sends {name}"),
            .. from field in fields
               where kind.Recorded.TryGetValue(field.Name, out string? format)
                   && FormatOf(field.Value) is string own && own != format
               select $"{field} is not in Kalshi's format",
            .. from field in fields
               where field.Value.ValueKind == JsonValueKind.String && (field.Name.EndsWith("_fp", StringComparison.Ordinal)
                   ? FormatOf(field.Value) != "0.00"
                   : field.Name.EndsWith("_dollars", StringComparison.Ordinal)
                       && FormatOf(field.Value) is not ("0.0000" or "0.000000"))
               select $"{field} has the wrong number of decimals",
        ];
    }

    private static IEnumerable<string> SchemaFaults(JsonSchema schema, JsonElement frame) =>
        schema.Evaluate(frame, new() { RequireFormatValidation = true }).IsValid
            ? []
            : schema.Evaluate(frame, new() { RequireFormatValidation = true, OutputFormat = OutputFormat.List }).Details!
                .SelectMany(
                    result => result.Errors?.Values.AsEnumerable() ?? [],
                    (result, error) => $"{result.InstanceLocation}: {error}");

    private static Kind Describe(string type)
    {
        // The file's schema for a combo's lifecycle asks for two types at once, so that one borrows its twin's.
        string name = type == "multivariate_market_lifecycle" ? "market_lifecycle_v2" : type;
        JsonObject schema = Translate(Components.Value.GetProperty("messages").EnumerateObject()
            .Last(message => message.Value.GetProperty("name").ValueEquals(name)).Value.GetProperty("payload"));
        JsonObject top = schema["properties"]!.AsObject();
        if (name != type) top["type"]!["const"] = type;

        return new Kind(
            JsonSchema.FromText(
                schema.ToJsonString(), new BuildOptions { Dialect = Dialect.Draft202012, SchemaRegistry = new() }),
            [.. top.Concat(top["msg"]?["properties"]?.AsObject() ?? []).Select(field => field.Key)],
            Real.Where(frame => frame.GetProperty("type").ValueEquals(type)).SelectMany(Fields)
                .DistinctBy(field => field.Name).ToDictionary(field => field.Name, field => FormatOf(field.Value)));
    }

    private static IEnumerable<JsonProperty> Fields(JsonElement frame) =>
        frame.TryGetProperty("msg", out JsonElement body) && body.ValueKind == JsonValueKind.Object
            ? frame.EnumerateObject().Concat(body.EnumerateObject())
            : frame.EnumerateObject();

    /// <summary>A decimal string's format is its count of decimals, and an array's is that of its items.</summary>
    private static string? FormatOf(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.String when Decimal().Match(value.GetString()!) is { Success: true } number =>
            "0." + new string('0', number.Groups[1].Length),
        JsonValueKind.Array when value.GetArrayLength() == 0 => null,
        JsonValueKind.Array => $"[{string.Join(',', value.EnumerateArray().Select(FormatOf).Distinct())}]",
        JsonValueKind.Number => value.TryGetInt64(out _) ? "integer" : "number",
        _ => value.ValueKind.ToString(),
    };

    private static JsonObject Translate(JsonElement source)
    {
        if (source.TryGetProperty("$ref", out JsonElement target))
        {
            return Translate(Components.Value.GetProperty("schemas").GetProperty(target.GetString()!.Split('/')[^1]));
        }

        JsonObject schema = [];
        foreach ((string name, JsonElement value) in source.EnumerateObject().Select(keyword => (keyword.Name, keyword.Value)))
        {
            if (Constraints.Contains(name) && value.ToString() != "int64") schema[name] = JsonNode.Parse(value.GetRawText());
            if (name == "items") schema[name] = Translate(value);
            if (name != "properties") continue;

            schema[name] = new JsonObject(
                value.EnumerateObject().Select(field => KeyValuePair.Create(field.Name, (JsonNode?)Translate(field.Value))));
        }

        if (source.TryGetProperty("nullable", out _)) schema["type"] = new JsonArray(schema["type"]!.DeepClone(), "null");
        return schema;
    }

    private static JsonElement ReadSpecification() => ReadYaml().GetProperty("components");

    private static JsonElement ReadYaml() => JsonSerializer.SerializeToElement(
        new DeserializerBuilder().WithAttemptingUnquotedStringTypeDeserialization().Build()
            .Deserialize(File.ReadAllText(Checkout.Reference(Specification))));

    [GeneratedRegex(@"^-?\d+\.(\d+)$")]
    private static partial Regex Decimal();

    /// <param name="Recorded">The format of each field that Kalshi was seen to send.</param>
    private sealed record Kind(JsonSchema Schema, string[] Documented, Dictionary<string, string?> Recorded);
}
