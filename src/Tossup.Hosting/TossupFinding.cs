using Tossup.Sandbox;

namespace Tossup.Hosting;

/// <summary>Something that a client did wrong.</summary>
public sealed class TossupFinding
{
    internal TossupFinding(Finding finding) => (Code, Account, Message, Count) = finding;

    /// <summary>Such as <c>blind_retry</c> or <c>orders_left_resting</c>.</summary>
    public string Code { get; }

    /// <summary>Empty if the client named no key that exists.</summary>
    public string Account { get; }

    /// <summary>What happened, in words for a person.</summary>
    public string Message { get; }

    /// <summary>The requests or orders that it is about.</summary>
    public long Count { get; }

    /// <summary>One line, which is safe to print.</summary>
    public override string ToString() =>
        Wording.OneLine($"{Code}{(Account == "" ? "" : $" by {Account}")} ({Count}): {Message}");
}
