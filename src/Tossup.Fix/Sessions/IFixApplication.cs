using Tossup.Fix.Codec;

namespace Tossup.Fix.Sessions;

/// <summary>What one kind of session does above the session layer, for one connection and one call at a time.</summary>
internal interface IFixApplication
{
    /// <summary>Does what must be durable before the Logon is answered. Returns the text that refuses it, or null.</summary>
    ValueTask<string?> PrepareAsync() => default;

    /// <summary>The Logon has been answered, so the application may now write.</summary>
    void Start()
    {
    }

    /// <summary>The client's sequence numbers start again from 1. Every earlier message has been answered.</summary>
    void ResetSeqNums()
    {
    }

    /// <summary>Takes a message that fits the dictionary, and returns what makes it malformed after all, or null.</summary>
    ValueTask<FieldFault?> HandleAsync(FixMessage message);

    /// <summary>Completes when every message taken so far has had its replies written.</summary>
    ValueTask AnswerAllAsync() => default;

    /// <summary>The session is over. Called once, before the Logout is written.</summary>
    ValueTask StopAsync() => default;
}
