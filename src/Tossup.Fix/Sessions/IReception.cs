using Tossup.Fix.Codec;

namespace Tossup.Fix.Sessions;

/// <summary>What serves a client whose Logon was accepted.</summary>
/// <param name="Release">Frees the key for another connection.</param>
/// <param name="RefuseReset">Takes a well-formed Logon in mid-session, and returns the text that refuses it, or null.</param>
internal sealed record Seat(ILine Line, IFixApplication Application, Action Release, Func<FixMessage, string?> RefuseReset);

/// <summary>The way in to one kind of session.</summary>
internal interface IReception
{
    /// <summary>The TargetCompID that it answers to.</summary>
    string Service { get; }

    /// <summary>Takes a well-formed Logon, and returns the text that refuses it, or null and a seat.</summary>
    string? Admit(FixMessage logon, IConnection connection, out Seat? seat);
}
