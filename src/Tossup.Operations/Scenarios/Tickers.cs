namespace Tossup.Operations;

/// <summary>Tickers read SERIES-EVENT-MARKET. An event's only market often has the event's ticker.</summary>
public static class Tickers
{
    private const int MaxLength = 200;

    public const string Form =
        "up to 200 printable ASCII characters with no space, comma, slash or backslash, and no - or . in front";

    /// <summary>It has to fit in a path, in a comma-separated query and in a FIX field.</summary>
    public static bool IsValid(string ticker) =>
        ticker is { Length: > 0 and <= MaxLength } and not ['-' or '.', ..]
        && !ticker.AsSpan().ContainsAnyExceptInRange('!', '~')
        && !ticker.AsSpan().ContainsAny(',', '/', '\\');

    public static string AsTicker(this JsonInput input) =>
        input.AsText() is string ticker && IsValid(ticker) ? ticker : throw input.MustBe(Form);

    public static string EventOf(string market) =>
        market.Split('-', 3) is [_, _, string rest] ? market[..^(rest.Length + 1)] : market;

    public static string SeriesOf(string ticker) => ticker.Split('-')[0];
}
