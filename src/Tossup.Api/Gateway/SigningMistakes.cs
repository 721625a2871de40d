using System.Globalization;
using System.Text;
using Microsoft.AspNetCore.Http;
using Tossup.Venue;

namespace Tossup.Api;

/// <summary>The ways in which bots are known to get a request's signature wrong.</summary>
internal static class SigningMistakes
{
    public static string OfTimestamp(long signedAt, long now) => signedAt switch
    {
        _ when IsNear(signedAt, now / 1000, 3600) => "the timestamp is in seconds, and must be in milliseconds",
        _ when IsNear(signedAt / 1000, now, 3_600_000) => "the timestamp is in microseconds, and must be in milliseconds",
        _ when IsNear(signedAt / 1_000_000, now, 3_600_000) => "the timestamp is in nanoseconds, and must be in milliseconds",
        _ => $"the timestamp is {Math.Abs((decimal)signedAt - now) / 1000:0.###} s {(signedAt < now ? "behind" : "ahead of")} "
            + "the real time, and may be 30 s off; sign each request anew, and not by a manual exchange clock",
    };

    /// <param name="timestamp">A whole number, as its header has it.</param>
    public static string OfSignature(
        HttpRequest request, byte[] body, string timestamp, byte[] signature, Credential named, TradingVenue venue)
    {
        string path = Signatures.PathOf(request);
        string right = timestamp + request.Method + path;
        return venue.Sleuth.Explain(
            named,
            signature,
            Encoding.UTF8.GetBytes(right),
            $"sign exactly \"{right}\"",
            WrongTexts(request, body, timestamp, path)
                .Select(wrong => (wrong.Mistake, (byte[])[.. Encoding.UTF8.GetBytes(wrong.Text), .. wrong.Tail])));
    }

    private static bool IsNear(long value, long target, long within) => value > target - within && value < target + within;

    private static IEnumerable<(string Mistake, string Text, byte[] Tail)> WrongTexts(
        HttpRequest request, byte[] body, string timestamp, string path)
    {
        string start = timestamp + request.Method;
        string query = Signatures.TargetOf(request)[path.Length..];
        string root = path.StartsWith(KalshiApi.RestRoot, StringComparison.Ordinal) ? KalshiApi.RestRoot : "/trade-api";
        string bare = path.StartsWith(root, StringComparison.Ordinal) ? path[root.Length..] : path;
        long seconds = long.Parse(timestamp, CultureInfo.InvariantCulture) / 1000;

        yield return ($"{root} was left out of the signed path", start + bare, []);
        if (query != "")
        {
            yield return ("the query string was signed", start + path + query, []);
            yield return ($"the query string was signed, and {root} was left out", start + bare + query, []);
        }

        if (body is not [])
        {
            yield return ("the body was signed", start + path, body);
            yield return ($"the body was signed, and {root} was left out", start + bare, body);
            if (query != "") yield return ("the query string and the body were signed", start + path + query, body);
        }

        yield return ("the timestamp was signed in seconds, and sent in milliseconds", $"{seconds}{request.Method}{path}", []);
        yield return ("the method was signed in lower case", timestamp + request.Method.ToLowerInvariant() + path, []);
        yield return ("the whole URL was signed", $"{start}{request.Scheme}://{request.Host}{path}", []);
    }
}
