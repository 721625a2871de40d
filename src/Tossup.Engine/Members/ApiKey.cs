namespace Tossup.Engine;

/// <summary>What a key may do. A parent scope includes its children. The numbers are stored: never reuse one.</summary>
[Flags]
public enum KeyScopes
{
    None = 0,
    ReadBalance = 1,
    ReadBlockTrades = 2,
    Read = 4 | ReadBalance | ReadBlockTrades,
    Trade = 8,
    Transfer = 16,
    FcmRisk = 32,
    AcceptBlockTrades = 64,
    Write = 128 | Trade | Transfer | FcmRisk | AcceptBlockTrades,
    All = Read | Write,
}

/// <summary>A key as its owner registers it. The engine stores it, and leaves signatures and scopes to the gateways.</summary>
/// <param name="PublicId">The id that clients send.</param>
/// <param name="PublicKey">In PEM form.</param>
/// <param name="Subaccount">The only subaccount that it may use.</param>
public sealed record KeyTerms(
    string PublicId, string PublicKey, KeyScopes Scopes = KeyScopes.All, int? Subaccount = null, string Name = "");

public sealed record ApiKey(KeyId Id, MemberId Member, KeyTerms Terms)
{
    /// <summary>A revoked key keeps its number and its public id, since orders and past records name it.</summary>
    public bool IsRevoked { get; internal init; }

    public bool Allows(KeyScopes scopes) => (Terms.Scopes & scopes) == scopes;

    /// <summary>The account that a request with this key asks for.</summary>
    public AccountRef Account(int? subaccount = null, string? customer = null) =>
        new(Member, subaccount, customer, Terms.Subaccount);
}
