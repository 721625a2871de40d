namespace Tossup.Hosting;

/// <summary>How many connections the exchange takes. They must never use up the files that the journal needs.</summary>
internal sealed class Capacity
{
    private const int Admitted = 16_384, WaitingForHttp = 2_048, WaitingForFix = 512;
    // The runtime's own files, the data folder's, the ports, and a cluster's peers.
    private const int OtherFiles = 400;
    private const int FewestFiles = 200;

    private readonly int _files = Math.Max(FewestFiles, MostOpenFiles() - OtherFiles);
    private int _taken;

    public int HttpLobby => Lobby(WaitingForHttp);
    public int FixLobby => Lobby(WaitingForFix);

    /// <summary>Takes a place for a connection that has proved who it is.</summary>
    public bool TryTake()
    {
        if (Interlocked.Increment(ref _taken) <= Math.Min(Admitted, _files - HttpLobby - FixLobby)) return true;

        Release();
        return false;
    }

    public void Release() => Interlocked.Decrement(ref _taken);

    // The lobbies may have half the files, because honest clients that connect all at once must fit in them.
    private int Lobby(int wanted) => (int)Math.Min(wanted, (long)wanted * _files / 2 / (WaitingForHttp + WaitingForFix));

    /// <summary>Only Linux tells it this way. Elsewhere it is taken to be enough.</summary>
    private static int MostOpenFiles()
    {
        const string Table = "/proc/self/limits";
        string[] rows = File.Exists(Table) ? File.ReadAllLines(Table) : [];
        foreach (string[] row in rows.Select(row => row.Split(' ', StringSplitOptions.RemoveEmptyEntries)))
        {
            if (row is ["Max", "open", "files", string soft, ..] && int.TryParse(soft, out int most)) return most;
        }

        return int.MaxValue;
    }
}
