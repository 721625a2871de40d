using System.Net;
using System.Text.Json;
using Microsoft.AspNetCore.Http;

namespace Tossup.Operations;

/// <summary>What a real venue refuses even its operator, since it would forge trading or take it back.</summary>
/// <param name="Refusal">Follows "a venue".</param>
public sealed record SandboxOnly(string Refusal)
{
    public static SandboxOnly Clock { get; } = new("runs on the real clock, which nobody can move");
    public static SandboxOnly Checkpoints { get; } = new("never takes back what it acknowledged, so it has no checkpoints");
    public static SandboxOnly Faults { get; } = new("injects no faults into its members' traffic");
    public static SandboxOnly House { get; } = new("has no house: every order and every fill is a member's own");
    public static SandboxOnly StandIn { get; } = new("lets its operator list, add and delete a member's keys, and no more");
    public static SandboxOnly Report { get; } = new("does not watch its members' programs, so it has no report");
    public static SandboxOnly Bench { get; } = new("takes no made-up account or load; time a sandbox with the same options");

    public RefusalException Refuse() => new(HttpStatusCode.Forbidden, "sandbox_only", $"a venue (--venue) {Refusal}");

    internal Task<Action<Utf8JsonWriter>> Answer(HttpRequest _) => throw Refuse();
}
