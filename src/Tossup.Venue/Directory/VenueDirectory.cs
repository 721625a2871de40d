using System.Collections.Concurrent;
using System.Text;

namespace Tossup.Venue;

/// <summary>
/// What seldom or never changes: the names behind the engine's numbers, tiers and keys. Any thread reads it with no lock,
/// so gateways parse requests and word replies outside the engine. It may know of things that are not yet durable.
/// </summary>
public sealed class VenueDirectory
{
    private const int MaxTickerBytes = 512;

    private readonly GrowingList<MarketListing> _markets = new();
    private readonly GrowingList<MemberProfile> _members = new();
    private readonly GrowingList<AccountName> _accounts = new();
    private readonly GrowingList<ApiKey> _keys = new();
    private readonly ConcurrentDictionary<string, MarketId> _byTicker = [];
    private readonly ConcurrentDictionary<string, MarketId>.AlternateLookup<ReadOnlySpan<char>> _byTickerText;
    private readonly ConcurrentDictionary<string, MemberId> _byName = [];
    private readonly ConcurrentDictionary<string, Credential> _credentials = [];

    internal VenueDirectory(ExchangeState state)
    {
        _byTickerText = _byTicker.GetAlternateLookup<ReadOnlySpan<char>>();
        Ids = state.Ids;
        foreach (Market market in state.Markets.All) Add(market.Id, market.Listing);
        foreach (Member member in state.Members.All) Add(member.Id, member.Profile);
        foreach (Account account in state.Members.Accounts) _accounts.Add(account.Name);
        foreach (ApiKey key in state.Members.Keys) Add(key);
    }

    public PublicIds Ids { get; private set; }

    public int MemberCount => _members.Count;

    /// <summary>The keys that are in use, in no particular order.</summary>
    public IEnumerable<Credential> Credentials => _credentials.Select(known => known.Value);

    public MarketListing this[MarketId id] => _markets[id.Number - 1];
    public MemberProfile this[MemberId id] => _members[id.Number - 1];
    public AccountName this[AccountId id] => _accounts[id.Number - 1];

    /// <summary>A key as it was registered, whether or not it has been revoked since.</summary>
    public ApiKey this[KeyId id] => _keys[id.Number - 1];

    /// <summary>The default id if there is no such market.</summary>
    public MarketId FindMarket(string ticker) => _byTicker.GetValueOrDefault(ticker);

    /// <inheritdoc cref="FindMarket(string)"/>
    public MarketId FindMarket(ReadOnlySpan<byte> utf8Ticker)
    {
        if (utf8Ticker.Length > MaxTickerBytes) return FindMarket(Encoding.UTF8.GetString(utf8Ticker));

        Span<char> ticker = stackalloc char[utf8Ticker.Length];
        return _byTickerText.TryGetValue(ticker[..Encoding.UTF8.GetChars(utf8Ticker, ticker)], out MarketId id) ? id : default;
    }

    public MemberId? FindMember(string name) => _byName.TryGetValue(name, out MemberId id) ? id : null;

    /// <summary>Null if the key is unknown or revoked.</summary>
    public Credential? FindKey(string publicId) => _credentials.GetValueOrDefault(publicId);

    /// <summary>Only one thread at a time may call it.</summary>
    internal void Learn(EventSpan events)
    {
        foreach (Event happened in events)
        {
            switch (happened.Notice)
            {
                case null: break;
                case ExchangeOpened opened: Ids = opened.Ids; break;
                case MarketListed listed: Add(listed.Market, listed.Listing); break;
                case MemberAdmitted admitted: Add(admitted.Member, admitted.Profile); break;
                case TierChanged changed:
                    _members.Replace(changed.Member.Number - 1, this[changed.Member] with { Tier = changed.Tier });
                    break;
                case AccountOpened opened: _accounts.Add(opened.Name); break;
                case KeyRegistered registered: Add(registered.Key); break;
                case KeyRevoked revoked: _credentials.TryRemove(this[revoked.Key].Terms.PublicId, out _); break;
            }
        }
    }

    private void Add(MarketId id, MarketListing listing)
    {
        _markets.Add(listing);
        _byTicker[listing.Ticker] = id;
    }

    private void Add(MemberId id, MemberProfile profile)
    {
        _members.Add(profile);
        _byName[profile.Name] = id;
    }

    private void Add(ApiKey key)
    {
        _keys.Add(key);
        if (!key.IsRevoked) _credentials[key.Terms.PublicId] = new Credential(key);
    }
}
