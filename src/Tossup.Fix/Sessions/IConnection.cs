namespace Tossup.Fix.Sessions;

/// <summary>A client's connection, as the parts that serve it see it.</summary>
internal interface IConnection
{
    Outbox Outbox { get; }

    bool HasEnded { get; }

    /// <summary>Ends the session with a Logout. Any thread may call it; the first reason wins.</summary>
    void End(string logoutText);

    /// <summary>Between the parts of a long answer: waits until the client has taken what was written.</summary>
    /// <exception cref="OperationCanceledException">The session has ended.</exception>
    Task KeepPaceAsync();
}
