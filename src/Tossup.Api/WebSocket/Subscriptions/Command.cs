using System.Text.Json;
using Tossup.Venue;

namespace Tossup.Api;

internal enum Verb
{
    Subscribe,
    Unsubscribe,
    Update,
    List,
}

/// <summary>A client's message, checked as far as it can be without knowing its subscriptions or the markets.</summary>
internal sealed class Command
{
    private const int LongestName = 200;
    private const int MostShards = 100;
    private const int MostSids = 1_000;

    public static readonly Vocabulary<Verb> Verbs = new(
        ("subscribe", Verb.Subscribe),
        ("unsubscribe", Verb.Unsubscribe),
        ("update_subscription", Verb.Update),
        ("list_subscriptions", Verb.List));

    private readonly Dictionary<Filter, string[]> _names = [];

    /// <summary>The first thing that was found wrong with it.</summary>
    public SocketError? Fault { get; private set; }

    /// <summary>As the client sent it.</summary>
    public ReadOnlyMemory<byte> Utf8 { get; private init; }
    public MessageKind Kind { get; private set; } = SocketKinds.Other;
    public Strike? Strike { get; set; }

    /// <summary>0 if it has none.</summary>
    public long Id { get; private set; }
    public Verb Verb { get; private set; }
    public Channel[] Channels { get; private set; } = [];
    public long[] Sids { get; private set; } = [];
    public string Action { get; private set; } = "";
    public Guid[] MarketIds { get; private set; } = [];
    public bool WantsInitialTickers { get; private set; }
    public bool? SkipsListInAck { get; private set; }
    public bool? UsesYesPrice { get; private set; }
    public TimeSpan Interval { get; private set; }
    public RfqChoice Rfqs { get; private set; }

    public static Command Parse(ReadOnlyMemory<byte> utf8)
    {
        var command = new Command { Utf8 = utf8 };
        try
        {
            using var document = JsonDocument.Parse(utf8);
            command.Read(document.RootElement);
        }
        catch (Exception unreadable) when (unreadable is JsonException or InvalidOperationException)
        {
            // The second is what a string that is not valid Unicode throws.
            command.Refuse(SocketError.Unreadable.Because("a command must be JSON in valid UTF-8, at most 64 deep"));
        }

        return command;
    }

    public string[] Names(Filter filter) => _names.GetValueOrDefault(filter, []);

    private void Read(JsonElement root)
    {
        if (root.ValueKind != JsonValueKind.Object)
        {
            Mistyped("a command", "a JSON object");
            return;
        }

        long id = Integer(root, "id") ?? 0;
        if (id < 0) Mistyped("id", "0 or more");
        Id = Math.Max(id, 0);

        Verb? verb = Verbs.Find(Text(root, "cmd"));
        if (verb is null) Refuse(SocketError.UnknownCommand);
        if (verb is Verb known) Kind = SocketKinds.Of(Verbs[known]);
        Verb = verb ?? Verb.List;
        if (Verb == Verb.List) return;

        if (Field(root, "params") is not JsonElement given) Refuse(SocketError.ParamsRequired);
        else if (given.ValueKind != JsonValueKind.Object) Mistyped("params", "an object");
        else if (Verb == Verb.Subscribe) ReadSubscribe(given);
        else if (Verb == Verb.Update) ReadUpdate(given);
        else ReadUnsubscribe(given);
    }

    private void ReadSubscribe(JsonElement given)
    {
        string[] names = [.. List(given, "channels", AsText).Distinct()];
        if (names is []) Refuse(SocketError.ChannelsRequired);
        Channels = [.. names.Select(Channel.Find).OfType<Channel>()];
        if (Channels.Length < names.Length) Refuse(SocketError.UnknownChannel);

        ReadChoice(given);
        UsesYesPrice = Flag(given, "use_yes_price");
        long interval = Integer(given, "update_interval_ms") ?? 0;
        if (interval is 0 or 100 or 1000) Interval = TimeSpan.FromMilliseconds(interval);
        else Refuse(SocketError.InvalidInterval);

        if (Text(given, "user_filter") is not ("" or "self")) Invalid("user_filter must be \"self\" or empty");
        (long? factor, long? key) = (Integer(given, "shard_factor"), Integer(given, "shard_key"));
        if (factor <= 0) Refuse(SocketError.ShardFactorTooSmall);
        if (factor > MostShards) Refuse(SocketError.ShardFactorTooLarge);
        if (factor is null && key is not null) Refuse(SocketError.ShardFactorRequired);
        if (key < 0 || key >= factor) Refuse(SocketError.ShardKeyOutOfRange);
        Rfqs = new RfqChoice(OnlyOwn: Text(given, "user_filter") == "self", factor ?? 0, key ?? 0);
    }

    private void ReadUnsubscribe(JsonElement given)
    {
        Sids = [.. List(given, "sids", AsInteger).Distinct()];
        if (Sids is []) Refuse(SocketError.SidsRequired);
        if (Sids.Length > MostSids) Invalid($"sids may have at most {MostSids} entries");
    }

    private void ReadUpdate(JsonElement given)
    {
        Sids = [.. List(given, "sids", AsInteger), .. Integer(given, "sid") is long sid ? [sid] : Array.Empty<long>()];
        if (Sids.Length != 1) Refuse(SocketError.OneSidRequired);
        Action = Text(given, "action");
        if (Action is "") Refuse(SocketError.ActionRequired);
        ReadChoice(given);
    }

    private void ReadChoice(JsonElement given)
    {
        string[] tickers = _names[Filter.Markets] = OneOrMany(given, "market_ticker");
        foreach (Filter filter in new[] { Filter.Indices, Filter.Underlyings, Filter.Matches })
        {
            _names[filter] = List(given, filter.Field, AsText);
        }
        if (_names.Values.Any(names => names.Any(name => name.Length is 0 or > LongestName)))
        {
            Invalid($"a ticker must have 1 to {LongestName} characters");
        }

        MarketIds = Array.ConvertAll(OneOrMany(given, "market_id"), text =>
        {
            if (!Guid.TryParseExact(text, "D", out Guid id)) Invalid("a market id must be a UUID");
            return id;
        });
        if (tickers.Length > 0 && MarketIds.Length > 0) Invalid("name markets by ticker or by id, not both");

        WantsInitialTickers = Flag(given, "send_initial_snapshot") ?? false;
        SkipsListInAck = Flag(given, "skip_ticker_ack");
    }

    private string[] OneOrMany(JsonElement given, string name)
    {
        (string one, string[] many) = (Text(given, name), List(given, name + "s", AsText));
        if (one.Length > 0 && many.Length > 0) Invalid($"give {name} or {name}s, not both");
        return one.Length > 0 ? [one] : [.. many.Distinct()];
    }

    /// <summary>A JSON null counts as absent.</summary>
    private static JsonElement? Field(JsonElement parent, string name) =>
        parent.TryGetProperty(name, out JsonElement value) && value.ValueKind != JsonValueKind.Null ? value : null;

    private string Text(JsonElement parent, string name) => Field(parent, name) is JsonElement value ? AsText(value, name) : "";

    private long? Integer(JsonElement parent, string name) =>
        Field(parent, name) is JsonElement value ? AsInteger(value, name) : null;

    private bool? Flag(JsonElement parent, string name)
    {
        JsonValueKind? kind = Field(parent, name)?.ValueKind;
        if (kind is not (null or JsonValueKind.True or JsonValueKind.False)) Mistyped(name, "true or false");
        return kind is null ? null : kind == JsonValueKind.True;
    }

    private T[] List<T>(JsonElement parent, string name, Func<JsonElement, string, T> read)
    {
        if (Field(parent, name) is not JsonElement list) return [];

        string entry = $"each of {name}";
        if (list.ValueKind == JsonValueKind.Array) return [.. list.EnumerateArray().Select(item => read(item, entry))];

        Mistyped(name, "an array");
        return [];
    }

    private string AsText(JsonElement value, string name)
    {
        if (value.ValueKind == JsonValueKind.String) return value.GetString()!;

        Mistyped(name, "a string");
        return "";
    }

    private long AsInteger(JsonElement value, string name)
    {
        if (value.ValueKind == JsonValueKind.Number && value.TryGetInt64(out long number)) return number;

        Mistyped(name, "an integer");
        return 0;
    }

    private void Mistyped(string name, string expected) => Fault ??= SocketError.Unreadable.Because($"{name} must be {expected}");

    private void Invalid(string cause) => Fault ??= SocketError.InvalidParameter.Because(cause);

    private void Refuse(SocketError fault) => Fault ??= fault;
}
