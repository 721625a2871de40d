using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Api;

internal delegate ValueTask<Reply> Handler(Call call);

/// <summary>How far an operation is backed by the exchange.</summary>
internal enum Support
{
    Served,

    /// <summary>It is about content that the exchange does not have: a list is empty, and an item is not found.</summary>
    Empty,

    /// <summary>It answers 501.</summary>
    Unsupported,
}

/// <summary>One row of the route table.</summary>
/// <param name="Path">Below /trade-api/v2, as Kalshi's specification writes it.</param>
/// <param name="Scope">What the signing key must allow. None makes the operation public.</param>
internal sealed record Operation(string Method, string Path, Handler Handler, KeyScopes Scope = KeyScopes.None, Toll? Toll = null)
{
    public Toll Toll { get; init; } = Toll ?? Toll.Read;

    /// <summary>Whether it concerns the whole member, so that a key restricted to one subaccount may not call it.</summary>
    public bool SpansSubaccounts { get; init; }

    /// <summary>Set if Kalshi has retired it: what a strict dialect answers, before it looks at the signature.</summary>
    public ApiError? OnceRetired { get; init; }

    public Support Support { get; init; }

    /// <summary>Whether its handler heeds <see cref="Call.Arrears"/>.</summary>
    public bool CanLag { get; init; }

    /// <summary>Whether Kalshi lets a cache keep its reply for a few seconds.</summary>
    public bool IsCacheable { get; init; }

    public MessageKind Kind => new(Protocol.Rest, $"{Method} {Path}", FaultKinds.OfRequest | (CanLag ? FaultKinds.ReadLag : 0))
    {
        Retirement = OnceRetired is ApiError error ? $"{error.Status} {error.Code}; {error.Details ?? "stop calling it"}" : null,
    };

    public static Handler Always(Reply reply) => call => call.Answer(reply);
}
