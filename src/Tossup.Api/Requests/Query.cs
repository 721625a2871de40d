using System.Globalization;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Primitives;
using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Api;

/// <summary>The parameters after the question mark.</summary>
internal sealed class Query(Call call, IQueryCollection values) : Parameters(call)
{
    public static ApiError Invalid(string name, string cause) =>
        ApiError.BadQuery($"Invalid format for parameter {name}: {cause}");

    public static ApiError Missing(string name) => ApiError.BadQuery($"Query argument {name} is required, but not found");

    public bool Has(string name) => values[name].Any(value => value is { Length: > 0 });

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

    public override void Refuse(string name, string cause) => Call.Refuse(Invalid(name, cause));

    public override void RefuseMissing(string name) => Call.Refuse(Missing(name));

    /// <summary>Refuses what Kalshi refuses. A dialect that lets it pass notes it in the report instead.</summary>
    /// <param name="sent">What the report says was sent. It must hold none of the client's text.</param>
    public void RefuseIfStrict(string sent, ApiError error) =>
        Call.RefuseOrTolerate(Call.Dialect.ReadsQueriesAsKalshi, error, new Incompatibility(sent, $"{error.Status}"));

    /// <summary>Refuses in any dialect, but with Kalshi's recorded error only in one that reads queries as Kalshi does.</summary>
    public void Refuse(string name, string cause, string? kalshiDetails) => Call.Refuse(Call.Dialect.ReadsQueriesAsKalshi
        ? ApiError.BadRequest with { Details = kalshiDetails, Cause = $"{name} {cause}" }
        : Invalid(name, cause));

    /// <summary>Distinct values, from a parameter that Kalshi separates with commas.</summary>
    public string[]? List(string name, int max = int.MaxValue)
    {
        ExpectOnce(name);
        string[] items = Split(name);
        if (items.Length > max) Refuse(name, $"must list at most {max} values");
        return items.Length > 0 ? items : null;
    }

    public string[] RequiredList(string name, int max)
    {
        string[]? items = List(name, max);
        if (items is null) RefuseMissing(name);
        return items ?? [];
    }

    /// <summary>From a parameter that Kalshi does not split. It takes "A,B" there for one value, and does not complain.</summary>
    /// <param name="answer">What Kalshi then answers, for the report.</param>
    public string[]? Unsplit(string name, string answer)
    {
        string[] given = [.. values[name].OfType<string>().Where(item => item.Length > 0)];
        if (!Call.Dialect.ReadsQueriesAsKalshi && given.Any(item => item.Contains(',')))
        {
            Call.Tolerate(new Incompatibility($"{name} with several values between commas", answer));
        }

        string[] items = Call.Dialect.ReadsQueriesAsKalshi ? given : Split(name);
        return items.Length > 0 ? items : null;
    }

    /// <summary>For a list whose "event_ticker" Kalshi limits to one event.</summary>
    public void ExpectOneEvent()
    {
        if (Split("event_ticker").Length <= 1) return;

        RefuseIfStrict("several events in event_ticker", Invalid("event_ticker", "must name one event"));
    }

    /// <summary>For a parameter that Kalshi takes only once.</summary>
    public void ExpectOnce(string name)
    {
        if (values[name].Count > 1) RefuseIfStrict($"{name} twice in a query", Invalid(name, "must be given only once"));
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
        if (paging.Last is null && Text("cursor") is not null)
        {
            RefuseIfStrict("a cursor that no page gave", Invalid("cursor", "must be the cursor of an earlier page, unchanged"));
        }

        return paging;
    }

    private string[] Split(string name)
    {
        const StringSplitOptions Tidy = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;
        return [.. values[name].ToString().Split(',', Tidy).Distinct()];
    }
}
