using Tossup.Engine;

namespace Tossup.Api;

/// <summary>
/// Finds who gets a frame: on a public channel by its market, and on a private one by its member. A subscription
/// may end while its set is being walked, which a hash set allows.
/// </summary>
internal sealed class Audience(UnlistedNames unlisted)
{
    // No ticker is empty.
    private const string EveryMarket = "";

    private static readonly HashSet<Subscription> Nobody = [];

    private readonly Dictionary<Channel, HashSet<Subscription>> _byChannel = [];
    private readonly Dictionary<(Channel, string), HashSet<Subscription>> _byMarket = [];
    private readonly Dictionary<(Channel, MemberId), HashSet<Subscription>> _byMember = [];

    public UnlistedNames Unlisted => unlisted;

    public bool Has(Channel channel) => _byChannel.ContainsKey(channel);

    public bool Has(Channel channel, string ticker) =>
        Has(channel) && (_byMarket.ContainsKey((channel, EveryMarket)) || _byMarket.ContainsKey((channel, ticker)));

    public bool Has(Channel channel, MemberId member) => _byMember.ContainsKey((channel, member));

    public HashSet<Subscription> Of(Channel channel) => _byChannel.GetValueOrDefault(channel, Nobody);

    /// <summary>Those who chose a market by name.</summary>
    public HashSet<Subscription> Naming(Channel channel, string ticker) => _byMarket.GetValueOrDefault((channel, ticker), Nobody);

    public void Publish(Channel channel, string ticker, Frame frame)
    {
        foreach (Subscription subscription in Naming(channel, EveryMarket)) subscription.Publish(frame);
        foreach (Subscription subscription in Naming(channel, ticker)) subscription.Publish(frame);
    }

    /// <param name="ticker">Null on a channel with no filter.</param>
    public void Publish(Channel channel, AccountName owner, string? ticker, Frame frame)
    {
        foreach (Subscription subscription in _byMember.GetValueOrDefault((channel, owner.Member), Nobody))
        {
            if (subscription.Session.Sees(owner) && subscription.Names?.Contains(ticker!) != false) subscription.Publish(frame);
        }
    }

    public void Add(Subscription subscription)
    {
        _byChannel.Include(subscription.Channel, subscription);
        if (subscription.Channel.IsPrivate) _byMember.Include(MemberKey(subscription), subscription);
        else if (subscription.Names is null) Index(subscription, EveryMarket);
    }

    public void Remove(Subscription subscription)
    {
        _byChannel.Exclude(subscription.Channel, subscription);
        _byMember.Exclude(MemberKey(subscription), subscription);
        Unindex(subscription);
    }

    /// <summary>False if it had that name already, or has everything.</summary>
    public bool Choose(Subscription subscription, string name)
    {
        if (subscription.Names?.Add(name) != true) return false;

        Index(subscription, name);
        unlisted.Add(subscription, name);
        return true;
    }

    public void ChooseEverything(Subscription subscription)
    {
        Unindex(subscription);
        subscription.Names = null;
        Index(subscription, EveryMarket);
    }

    public void Drop(Subscription subscription, string name)
    {
        subscription.Names!.Remove(name);
        subscription.Conflation?.Forget(name);
        unlisted.Remove(subscription, name);
        _byMarket.Exclude((subscription.Channel, name), subscription);
    }

    private static (Channel, MemberId) MemberKey(Subscription subscription) =>
        (subscription.Channel, subscription.Session.Key.Member);

    private void Index(Subscription subscription, string name)
    {
        if (!subscription.Channel.IsPrivate) _byMarket.Include((subscription.Channel, name), subscription);
    }

    private void Unindex(Subscription subscription)
    {
        foreach (string name in subscription.Names ?? [EveryMarket])
        {
            unlisted.Remove(subscription, name);
            _byMarket.Exclude((subscription.Channel, name), subscription);
        }
    }
}
