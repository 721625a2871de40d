using Microsoft.Data.Sqlite;

namespace Tossup.Venue;

/// <summary>The history's SQLite file. All of it comes from the journal, so one of another layout is simply made again.</summary>
internal sealed class HistoryDatabase(string path, bool isDurable)
{
    private const int Layout = 1;
    private const int IdleReaders = 4;

    private readonly Stack<SqliteConnection> _idle = [];
    private bool _isClosed;

    /// <summary>The last record that the file has taken in, after discarding a file that does not fit the journal.</summary>
    /// <exception cref="DataFolderException">It is damaged, or it proves that the journal has lost records.</exception>
    public long Inspect(Recovered journal, Action<string> warn)
    {
        long progress = File.Exists(path) ? StoredProgress() : 0;
        if (progress > journal.LastSequence)
        {
            string loss = $"{path} has {progress} records, but the journal ends at {journal.LastSequence}, so stored records have been lost.";
            if (journal.TornBytes == 0)
            {
                throw new DataFolderException($"{loss} Restore the journal from a backup or, to go on without them, delete that file.");
            }

            warn($"{loss} They were in the tail that was cut.");
            progress = 0;
        }

        if (progress > 0) return progress;

        foreach (string ending in (string[])["", "-wal", "-shm"]) File.Delete(path + ending);
        if (journal.LastSequence > 0) warn($"Rebuilding {path} from the journal. Trading goes on; lists of past orders and fills wait for it.");
        return 0;
    }

    public SqliteConnection OpenToWrite(bool isNew)
    {
        SqliteConnection connection = Open(SqliteOpenMode.ReadWriteCreate);
        try
        {
            // NORMAL can lose the last commits to a power cut, which the journal makes good, but never corrupts the file.
            Statement.Execute(connection, $"PRAGMA synchronous = {(isDurable ? "NORMAL" : "OFF")}; PRAGMA journal_mode = WAL;");
            Statement.Execute(connection, "PRAGMA cache_size = -16000; PRAGMA wal_autocheckpoint = 8000;");
            if (isNew) Statement.Execute(connection, Schema);
            return connection;
        }
        catch
        {
            connection.Dispose();
            throw;
        }
    }

    public T Read<T>(Func<HistoryReader, T> read)
    {
        SqliteConnection? connection;
        lock (_idle) _idle.TryPop(out connection);
        try
        {
            connection ??= Open(SqliteOpenMode.ReadWrite);
            return read(new HistoryReader(connection));
        }
        catch (SqliteException failure)
        {
            throw new VenueUnavailableException($"The history cannot be read: {failure.Message}", failure);
        }
        finally
        {
            lock (_idle)
            {
                if (connection is not null && !_isClosed && _idle.Count < IdleReaders) _idle.Push(connection);
                else connection?.Dispose();
            }
        }
    }

    public void CloseReaders()
    {
        lock (_idle)
        {
            _isClosed = true;
            while (_idle.TryPop(out SqliteConnection? connection)) connection.Dispose();
        }
    }

    private static string Schema => $"""
        BEGIN;
        {string.Concat(Tables.All.Select(table => table.Schema))}
        CREATE TABLE candles (market INTEGER, ends INTEGER, data BLOB, PRIMARY KEY (market, ends)) WITHOUT ROWID;
        CREATE TABLE books (market INTEGER PRIMARY KEY, data BLOB);
        CREATE TABLE progress (sequence INTEGER);
        INSERT INTO progress VALUES (0);
        PRAGMA user_version = {Layout};
        COMMIT;
        """;

    private long StoredProgress()
    {
        try
        {
            using SqliteConnection connection = Open(SqliteOpenMode.ReadWrite);
            return Scalar(connection, "PRAGMA user_version") == Layout ? Scalar(connection, "SELECT sequence FROM progress") : 0;
        }
        catch (SqliteException damage)
        {
            throw new DataFolderException($"{path} cannot be read ({damage.Message}) Delete that file: it is then rebuilt from the journal.", damage);
        }
    }

    private static long Scalar(SqliteConnection connection, string sql)
    {
        using var statement = new Statement(connection, sql);
        return statement.Step() ? statement.Integer(0) : 0;
    }

    private SqliteConnection Open(SqliteOpenMode mode)
    {
        // A pooled connection would keep the file open after the venue has stopped.
        var connection = new SqliteConnection(new SqliteConnectionStringBuilder { DataSource = path, Mode = mode, Pooling = false }.ToString());
        connection.Open();
        Statement.Execute(connection, "PRAGMA busy_timeout = 10000;");
        return connection;
    }
}
