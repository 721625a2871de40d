using System.Globalization;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Primitives;
using Tossup.Engine;

namespace Tossup.Api;

/// <summary>The parameters after the question mark.</summary>
internal sealed class Query(Call call, IQueryCollection values) : Parameters(call)
{
    public override string? Text(string name)
    {
        StringValues given = values[name];
        if (given.Count > 1) Refuse(name, "must be given only once");
        return given is [{ Length: > 0 } text] ? text : null;
    }

    public override long? Integer(string name)
    {
        if (Text(name) is not string text) return null;
        if (long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out long value)) return value;
        Refuse(name, "must be an integer");
        return null;
    }

    public override bool? Flag(string name)
    {
        switch (Text(name)?.ToLowerInvariant())
        {
            case null: return null;
            case "true" or "t" or "1": return true;
            case "false" or "f" or "0": return false;
            default:
                Refuse(name, "must be true or false");
                return null;
        }
    }

    public override void Refuse(string name, string cause) =>
        Call.Refuse(ApiError.BadQuery($"Invalid format for parameter {name}: {cause}"));

    public override void RefuseMissing(string name) =>
        Call.Refuse(ApiError.BadQuery($"Query argument {name} is required, but not found"));

    /// <summary>Distinct values, from a parameter that Kalshi separates with commas.</summary>
    public string[]? List(string name, int max = int.MaxValue)
    {
        const StringSplitOptions Tidy = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;
        string joined = Call.Dialect.ListsHaveOneForm ? Text(name) ?? "" : values[name].ToString();
        string[] items = [.. joined.Split(',', Tidy).Distinct()];
        if (items.Length > max) Refuse(name, $"must list at most {max} values");
        return items.Length > 0 ? items : null;
    }

    public string[] RequiredList(string name, int max)
    {
        string[]? items = List(name, max);
        if (items is null) RefuseMissing(name);
        return items ?? [];
    }

    /// <summary>From a parameter that Kalshi repeats. It takes "A,B" there for one value, and does not complain.</summary>
    public string[] RequiredRepeats(string name, int max)
    {
        if (!Call.Dialect.ListsHaveOneForm) return RequiredList(name, max);

        string[] items = [.. values[name].OfType<string>().Where(item => item.Length > 0)];
        if (items.Length > max) Refuse(name, $"must be given at most {max} times");
        if (items is []) RefuseMissing(name);
        return items;
    }

    /// <summary>For a list whose "event_ticker" Kalshi limits to one event.</summary>
    public void ExpectOneEvent()
    {
        if (Call.Dialect.RefusesListOfEvents && List("event_ticker")?.Length > 1) Refuse("event_ticker", "must name one event");
    }

    public Timestamp? Time(string name) => Integer(name) is long seconds ? Timestamp.FromUnixSeconds(seconds) : null;

    /// <summary>The whole seconds from one parameter to another, both included.</summary>
    public Period Period(string from = "min_ts", string to = "max_ts") =>
        new(Time(from), Time(to) + TimeSpan.FromSeconds(1));

    public Paging Paging(int standard = 100, int max = 1000, bool zeroIsStandard = false)
    {
        int limit = (int?)Integer("limit", zeroIsStandard ? 0 : 1, max) ?? 0;
        return Api.Paging.From(limit == 0 ? standard : limit, Text("cursor"));
    }

    /// <summary>For a list that Kalshi does not start again when its cursor is damaged.</summary>
    public Paging CheckedPaging(int max)
    {
        Paging paging = Paging(max, max);
        if (Call.Dialect.RefusesBadCursors && paging.Last is null && Text("cursor") is not null)
        {
            Refuse("cursor", "must be the cursor of an earlier page, unchanged");
        }

        return paging;
    }
}
