using System.Security.Cryptography;

namespace Tossup.Venue;

/// <summary>The pseudonyms under which members ask for quotes and give them, the same on every protocol.</summary>
public static class CommunicationsIds
{
    private static readonly string Nobody = Convert.ToHexStringLower(SHA256.HashData([]));

    public static string PseudonymOf(this VenueDirectory directory, MemberId member) =>
        Convert.ToHexStringLower(SHA256.HashData(directory.Ids.Of(member).ToByteArray(bigEndian: true)));

    public static string PseudonymOf(this VenueDirectory directory, AccountId account) =>
        directory.PseudonymOf(directory[account].Member);

    /// <summary>Who a viewer is told made a request. Anonymous requesters all look alike to others, until they trade.</summary>
    public static string RequesterOf(this VenueDirectory directory, RfqTerms request, MemberId viewer, bool hasTraded = false) =>
        request.Has(RfqOptions.Anonymous) && !hasTraded && directory[request.Account].Member != viewer
            ? Nobody
            : directory.PseudonymOf(request.Account);
}
