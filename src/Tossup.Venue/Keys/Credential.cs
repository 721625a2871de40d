namespace Tossup.Venue;

/// <summary>An API key that is in use, ready to check signatures from any thread.</summary>
public sealed class Credential
{
    // Parsing a key costs more than checking with it, and a start should not pay for keys that are never used.
    private readonly Lazy<PublicKey?> _publicKey;

    internal Credential(ApiKey key) => (Key, _publicKey) = (key, new(() => PublicKey.TryParse(key.Terms.PublicKey)));

    public ApiKey Key { get; }

    public KeyType? Type => _publicKey.Value?.Type;

    public bool Verifies(ReadOnlySpan<byte> message, ReadOnlySpan<byte> signature) =>
        _publicKey.Value?.Verifies(message, signature) == true;

    /// <inheritdoc cref="PublicKey.IsSignedWithPkcs1"/>
    public bool IsSignedWithPkcs1(ReadOnlySpan<byte> message, ReadOnlySpan<byte> signature) =>
        _publicKey.Value?.IsSignedWithPkcs1(message, signature) == true;
}
