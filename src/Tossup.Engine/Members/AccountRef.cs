namespace Tossup.Engine;

/// <summary>The account that a caller asks to act for, as it was stated and not yet checked.</summary>
/// <param name="Subaccount">Null means the key's own subaccount, or else the primary one.</param>
/// <param name="Customer">One of an FCM's customers.</param>
/// <param name="RestrictedTo">The only subaccount that the caller's key may use.</param>
public readonly record struct AccountRef(
    MemberId Member, int? Subaccount = null, string? Customer = null, int? RestrictedTo = null)
{
    public AccountName NameOn(int shard) => new(Member, Subaccount ?? RestrictedTo ?? 0, Customer, shard);

    /// <summary>As a filter, on any shard: a reference that narrows nothing covers all of the member's accounts.</summary>
    public bool Covers(AccountName account) =>
        this == new AccountRef(account.Member) || account == NameOn(account.Shard);
}
