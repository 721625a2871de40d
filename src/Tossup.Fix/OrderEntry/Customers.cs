using System.Buffers;
using System.Text;
using Tossup.Fix.Codec;
using Tossup.Fix.Reports;

namespace Tossup.Fix.OrderEntry;

/// <summary>Reads the customer that a PartyID names. It remembers the names, so that an FCM's orders allocate nothing.</summary>
internal sealed class Customers(Guid member, FixDialect dialect)
{
    private const int MaxRemembered = 16_384;
    private const int MaxSuffixLength = 16;

    private static readonly SearchValues<byte> SuffixCharacters =
        SearchValues.Create("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789"u8);

    private readonly HashSet<string> _names = [];

    /// <param name="partyId">Printable ASCII, or empty for none.</param>
    public Refusal? Read(ReadOnlySpan<byte> partyId, out string? customer)
    {
        customer = null;
        if (partyId.IsEmpty) return null;
        if (dialect.PartyIdNamesMember && CheckFullId(partyId) is Refusal refusal) return refusal;

        // Either form starts with a UUID, whose case does not matter. That of a suffix does.
        Span<char> name = stackalloc char[partyId.Length];
        Encoding.ASCII.GetChars(partyId, name);
        Ascii.ToLowerInPlace(name[..FixUuid.Length], out _);
        if (_names.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out customer)) return null;

        if (_names.Count == MaxRemembered) _names.Clear();
        _names.Add(customer = name.ToString());
        return null;
    }

    private Refusal? CheckFullId(ReadOnlySpan<byte> partyId)
    {
        int delimiter = partyId.IndexOf((byte)'_');
        if (delimiter < 0 || !FixUuid.TryParse(partyId[..delimiter], out Guid broker)) return Refusal.InvalidCustomer;

        ReadOnlySpan<byte> suffix = partyId[(delimiter + 1)..];
        if (broker != member) return Refusal.NotPermitted;

        // A scenario may name a customer by a UUID, so that it serves both dialects.
        if (FixUuid.TryParse(suffix, out _)) return null;
        if (suffix.IsEmpty || suffix.ContainsAnyExcept(SuffixCharacters)) return Refusal.InvalidCustomer;
        return suffix.Length > MaxSuffixLength ? Refusal.CustomerTooLong : null;
    }
}
