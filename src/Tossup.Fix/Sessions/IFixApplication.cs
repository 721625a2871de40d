using Tossup.Fix.Codec;

namespace Tossup.Fix.Sessions;

/// <summary>What one kind of session does above the session layer, for one connection and one call at a time.</summary>
internal interface IFixApplication
{
    /// <summary>Takes a well-formed Logon, and returns the text that refuses it, or null.</summary>
    ValueTask<string?> LogOnAsync(FixMessage logon);

    /// <summary>The Logon has been answered, so the application may now write to the outbox.</summary>
    void Start();

    /// <summary>Takes a message that fits the dictionary, and returns what makes it malformed after all, or null.</summary>
    ValueTask<FieldFault?> HandleAsync(FixMessage message);

    /// <summary>Completes when every message taken so far has its replies in the outbox.</summary>
    ValueTask AnswerAllAsync();

    /// <summary>The session is over. Called once for every accepted Logon, before the Logout is sent.</summary>
    ValueTask StopAsync();
}
