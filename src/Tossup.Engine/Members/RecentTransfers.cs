namespace Tossup.Engine;

/// <summary>The client ids of a member's latest transfers, so that a retry does not move the money twice.</summary>
internal sealed class RecentTransfers
{
    private readonly HashSet<string> _known = [];
    private readonly Queue<string> _oldestFirst = new();

    public IReadOnlyCollection<string> ClientIds => _oldestFirst;

    public bool Contains(string clientId) => _known.Contains(clientId);

    public void Remember(string clientId)
    {
        _known.Add(clientId);
        _oldestFirst.Enqueue(clientId);
        if (_oldestFirst.Count > Limits.RememberedTransfers) _known.Remove(_oldestFirst.Dequeue());
    }
}
