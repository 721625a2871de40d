using Tossup.Sandbox;

namespace Tossup.Hosting;

/// <summary>Something that a client did wrong.</summary>
public sealed class TossupFinding
{
    private readonly Finding _finding;

    internal TossupFinding(Finding finding) => _finding = finding;

    /// <summary>Such as <c>blind_retry</c> or <c>orders_left_resting</c>.</summary>
    public string Code => _finding.Code;

    /// <summary>Empty if the client named no key that exists.</summary>
    public string Account => _finding.Account;

    /// <summary>What happened, in words for a person.</summary>
    public string Message => _finding.Message;

    /// <summary>The requests or orders that it is about.</summary>
    public long Count => _finding.Count;

    /// <summary>One line, which is safe to print.</summary>
    public override string ToString() => _finding.ToString();
}
