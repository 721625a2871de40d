using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Operations;

/// <summary>A window on the markets that match a search. Listings never change, so trading goes on meanwhile.</summary>
internal sealed class MarketList(TradingVenue venue)
{
    private readonly Lock _lock = new();
    private readonly List<string> _texts = [];
    private (string Search, int Listed, int[] Numbers) _latest = ("", 0, []);

    public async Task<Action<Utf8JsonWriter>> ListAsync(HttpRequest request)
    {
        Fields query = request.ReadQuery("search", "offset", "limit");
        string search = query["search"]?.AsText().Trim() ?? "";
        int offset = query["offset"]?.AsIndex() ?? 0;
        int limit = (int)(query["limit"]?.AsUnits(0, 1, ViewJson.MostRows) ?? ViewJson.MostRows);

        int listed = await venue.TransactAsync(exchange => exchange.State.Markets.All.Count);
        IEnumerable<int> matches = search is "" ? Enumerable.Range(1, listed) : Find(search, listed);
        int[] window = [.. matches.Skip(offset).Take(limit)];
        MarketRow[] rows = await venue.TransactAsync(exchange =>
            Array.ConvertAll(window, number => MarketRow.Of(exchange.State.Markets[new MarketId(number)], levels: 1)));
        return json =>
        {
            json.WriteNumber("listed", listed);
            json.WriteNumber("matches", matches.Count());
            json.WriteNumber("offset", offset);
            json.WriteObjects("markets", rows, MarketRow.Write);
        };
    }

    /// <summary>The markets with every word in their ticker or titles. A page asks the same many times, so it is kept.</summary>
    private int[] Find(string search, int listed)
    {
        lock (_lock)
        {
            if ((_latest.Search, _latest.Listed) == (search, listed)) return _latest.Numbers;

            while (_texts.Count < listed)
            {
                MarketListing listing = venue.Directory[new MarketId(_texts.Count + 1)];
                var caption = Caption.Of(listing);
                _texts.Add($"{listing.Ticker} {caption.Title} {caption.Subtitle}".ToUpperInvariant());
            }

            IEnumerable<int> numbers = Enumerable.Range(1, listed);
            string[] words = [.. search.ToUpperInvariant().Split(' ', StringSplitOptions.RemoveEmptyEntries).Distinct()];
            _latest = (search, listed, [.. numbers.Where(number => HasAll(_texts[number - 1], words))]);
            return _latest.Numbers;
        }
    }

    private static bool HasAll(string text, string[] words) =>
        Array.TrueForAll(words, word => text.Contains(word, StringComparison.Ordinal));
}
