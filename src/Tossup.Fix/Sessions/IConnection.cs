using Tossup.Fix.Codec;
using Tossup.Fix.Traffic;

namespace Tossup.Fix.Sessions;

/// <summary>A client's connection, as the parts that serve it see it.</summary>
internal interface IConnection
{
    Outbox Outbox { get; }

    FixTap Tap { get; }

    bool HasEnded { get; }

    /// <summary>Ends the session with a Logout. Any thread may call it; the first reason wins.</summary>
    void End(string logoutText);

    /// <summary>Lets a fault do to the message in hand what it does to a connection. False if the message is lost.</summary>
    /// <exception cref="OperationCanceledException">The session has ended.</exception>
    ValueTask<bool> PassFaultsAsync(FixMessage message);

    /// <summary>Between the parts of a long answer: waits until the client has taken what was written.</summary>
    /// <exception cref="OperationCanceledException">The session has ended.</exception>
    Task KeepPaceAsync();
}
