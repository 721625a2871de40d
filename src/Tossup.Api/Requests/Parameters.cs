using Tossup.Engine;

namespace Tossup.Api;

/// <summary>
/// Named values from a query or a JSON body. One that is absent or empty reads as null. So does a bad one, which also
/// refuses the call, so a handler reads all it needs in a row and the client hears of the first fault.
/// </summary>
internal abstract class Parameters(Call call)
{
    private const int RouteByMarket = -1;

    public Call Call => call;

    public abstract string? Text(string name);

    public abstract long? Integer(string name);

    public abstract bool? Flag(string name);

    /// <summary>Refuses the call. The cause goes on from the name: "must be positive".</summary>
    public abstract void Refuse(string name, string cause);

    public abstract void RefuseMissing(string name);

    public string Required(string name)
    {
        string? text = Text(name);
        if (text is null) RefuseMissing(name);
        return text ?? "";
    }

    public T Required<T>(string name, Func<string, T?> read)
        where T : struct
    {
        T? value = read(name);
        if (value is null) RefuseMissing(name);
        return value.GetValueOrDefault();
    }

    public long? Integer(string name, long min, long max)
    {
        long? value = Integer(name);
        if (value is null || (value >= min && value <= max)) return value;
        Refuse(name, $"must be from {min} to {max}");
        return null;
    }

    /// <summary>Money as a whole number of some unit.</summary>
    public Money? Amount(string name, Money unit, long min = 1) =>
        Integer(name, min, Limits.MaxDeposits.Micros / unit.Micros) is long units ? new Money(units * unit.Micros) : null;

    public T? Choice<T>(string name, Vocabulary<T> words)
        where T : struct
    {
        if (Text(name) is not string word) return null;
        T? meaning = words.Find(word);
        if (meaning is null) Refuse(name, $"must be one of {words.Choices}");
        return meaning;
    }

    public Guid? Uuid(string name)
    {
        if (Text(name) is not string text) return null;
        if (Guid.TryParseExact(text, "D", out Guid id)) return id;
        Refuse(name, "must be a UUID");
        return null;
    }

    /// <summary>Null if no ticker is given, and the default id, which matches nothing, if there is no such market.</summary>
    public MarketId? Market(string name) => Text(name) is string ticker ? call.Directory.FindMarket(ticker) : null;

    public int? Subaccount(string name) => (int?)Integer(name, 0, call.Venue.Rules.HighestSubaccount);

    /// <summary>The account that "subaccount" asks for, if the key may use it.</summary>
    public AccountRef Account()
    {
        AccountRef account = call.Key.Account(Subaccount("subaccount"));
        if (account.Subaccount is int asked && account.RestrictedTo is int only && asked != only)
        {
            string cause = $"the key is restricted to subaccount {only}, and the request is for subaccount {asked}";
            call.Refuse(Refusals.For(Rejection.SubaccountNotPermitted) with { Cause = cause });
        }

        return account;
    }

    /// <summary>A shard to filter by.</summary>
    public int? ShardFilter() => (int?)Integer("exchange_index", 0, Limits.HighestShard);

    /// <summary>The shard that a request with no market goes to.</summary>
    public int Shard(string name = "exchange_index") => call.Dialect.ShardFor((int?)Integer(name, 0, Limits.HighestShard) ?? 0);

    /// <summary>The shard that an order request goes to. Null leaves it to the market.</summary>
    public int? Route(MarketId? market)
    {
        long? index = Integer("exchange_index");
        if (index is >= 0 and <= Limits.HighestShard) return call.Dialect.ShardFor((int)index);
        if (index is < RouteByMarket or > Limits.HighestShard)
        {
            call.Refuse(new ApiError(400, $"exchange_index_must_be_between_{RouteByMarket}_and_{Limits.HighestShard}"));
        }

        if (index == RouteByMarket && market is null) Refuse("market_ticker", "is required when exchange_index is -1");
        return null;
    }
}
