using System.Buffers.Binary;
using Tossup.Engine;
using Tossup.Fix.Codec;
using Tossup.Fix.Dictionary;

namespace Tossup.Fix.Reports;

/// <summary>A key's KalshiRT and KalshiPT sessions each have their own numbers and messages.</summary>
internal readonly record struct SessionId(KeyId Key, bool IsPostTrade);

/// <summary>What a Logon settles. With a journal record, it is all that the session's reports depend on.</summary>
/// <param name="RetentionHours">How far back a ResendRequest may reach.</param>
internal sealed record SessionTerms(ApiKey Key, LogonFlags Flags, FixDialect Dialect, byte RetentionHours)
{
    public const int MaxRetentionHours = 72;

    /// <summary>The length of their stored form, which leaves out the key.</summary>
    public const int Length = 4;

    private const int DefaultRetentionHours = 24;

    public SessionId Id => new(Key.Id, Flags.IsPostTrade);

    public static SessionTerms Of(FixMessage logon, ApiKey key, FixDialect dialect) => new(
        key, LogonFlags.Of(logon, dialect), dialect, (byte)(logon.Integer(Tag.MessageRetentionPeriod) ?? DefaultRetentionHours));

    public static SessionTerms Read(ApiKey key, ReadOnlySpan<byte> stored) =>
        new(key, new LogonFlags(BinaryPrimitives.ReadUInt16LittleEndian(stored)), FixDialect.Numbered(stored[2]), stored[3]);

    public byte[] ToBytes() => [(byte)Flags.Bits, (byte)(Flags.Bits >> 8), Dialect.Number, RetentionHours];

    /// <summary>Whether the key may read of this account's orders, whoever placed them.</summary>
    public bool Covers(AccountName account) =>
        account.Member == Key.Member && (Key.Terms.Subaccount ?? account.Subaccount) == account.Subaccount;
}
