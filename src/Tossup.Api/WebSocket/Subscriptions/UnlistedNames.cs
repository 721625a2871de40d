using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Api;

/// <summary>
/// The names that each member's subscriptions have chosen and no market has. Markets are only so many, but a client can
/// make these up without end.
/// </summary>
internal sealed class UnlistedNames(VenueDirectory directory)
{
    public const int MostOfMember = 20_000;

    private readonly Dictionary<MemberId, HashSet<(Subscription Subscription, string Name)>> _byMember = [];

    public bool HasRoomFor(MemberId member, IEnumerable<string> names)
    {
        int wanted = names.Count(name => !IsListed(name));
        if (wanted == 0 || !_byMember.TryGetValue(member, out var held)) return wanted <= MostOfMember;

        if (held.Count + wanted > MostOfMember) held.RemoveWhere(each => IsListed(each.Name));
        return held.Count + wanted <= MostOfMember;
    }

    public void Add(Subscription subscription, string name)
    {
        if (!IsListed(name)) _byMember.Include(subscription.Session.Key.Member, (subscription, name));
    }

    public void Remove(Subscription subscription, string name) =>
        _byMember.Exclude(subscription.Session.Key.Member, (subscription, name));

    private bool IsListed(string name) => directory.FindMarket(name) != default;
}
