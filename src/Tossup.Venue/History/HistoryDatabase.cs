using Microsoft.Data.Sqlite;

namespace Tossup.Venue;

/// <summary>The history's SQLite file. All of it comes from the journal, so one of another layout is simply made again.</summary>
internal sealed class HistoryDatabase(string path, bool isDurable)
{
    private const int Layout = 3;

    // The first that was released. Every layout since has the same table of progress.
    private const int OldestLayout = 2;
    private const int IdleReaders = 4;

    private readonly Stack<SqliteConnection> _idle = [];
    private bool _isClosed;

    /// <summary>The last record that the file has taken in.</summary>
    /// <exception cref="DataFolderException">It is damaged.</exception>
    public long StoredProgress() => !File.Exists(path) ? 0 : Examine(
        connection => LayoutOf(connection) is >= OldestLayout and <= Layout
            ? Scalar(connection, "SELECT sequence FROM progress")
            : 0);

    /// <summary>
    /// The history takes in only what was durable, so if it is ahead it proves that the journal has lost records.
    /// </summary>
    /// <returns>Whether it is no further than the journal.</returns>
    /// <exception cref="DataFolderException">It is further, and no torn tail accounts for that.</exception>
    public bool Fits(long progress, Recovered journal, Action<string> warn)
    {
        if (progress <= journal.LastSequence) return true;

        string loss =
            $"{path} has {progress} records, but the journal ends at {journal.LastSequence}: stored records have been lost.";
        if (journal.TornBytes == 0)
        {
            throw new DataFolderException(
                $"{loss} Restore the journal from a backup or, to go on without them, delete that file.");
        }

        warn($"{loss} They were in its torn tail.");
        return false;
    }

    /// <summary>The record to go on from, after discarding a file that does not fit the journal or has another layout.</summary>
    public long Resume(Recovered journal, Action<string> warn)
    {
        long progress = StoredProgress();
        if (progress > 0 && Fits(progress, journal, warn) && Examine(LayoutOf) == Layout) return progress;

        foreach (string ending in (string[])["", "-wal", "-shm"]) File.Delete(path + ending);
        if (journal.LastSequence > 0)
        {
            warn($"Rebuilding {path} from the journal. Trading goes on; lists of past orders and fills wait for it.");
        }
        return 0;
    }

    /// <summary>Reads every page and index of the file, if there is one.</summary>
    /// <exception cref="DataFolderException">It is damaged.</exception>
    public void CheckIntegrity()
    {
        const string Faults = "SELECT count(*) FROM pragma_integrity_check WHERE integrity_check <> 'ok'";
        if (File.Exists(path) && Examine(connection => Scalar(connection, Faults)) > 0)
        {
            throw Damage("it fails SQLite's integrity check.");
        }
    }

    public SqliteConnection OpenToWrite(bool isNew)
    {
        SqliteConnection connection = Open(SqliteOpenMode.ReadWriteCreate);
        try
        {
            // A checkpoint's flushes hold up the journal's, so each is kept to about 4 MB.
            Statement.Execute(connection, "PRAGMA cache_size = -16000; PRAGMA wal_autocheckpoint = 1000;");

            // NORMAL can lose the last commits to a power cut, which the journal makes good, but never corrupts the file.
            Statement.Execute(connection, $"PRAGMA synchronous = {(isDurable ? "NORMAL" : "OFF")}; PRAGMA journal_mode = WAL;");
            if (isNew) Statement.Execute(connection, Schema);
            return connection;
        }
        catch
        {
            connection.Dispose();
            throw;
        }
    }

    public T Read<T>(Func<SqliteConnection, T> read)
    {
        SqliteConnection? connection;
        lock (_idle) _idle.TryPop(out connection);
        try
        {
            connection ??= Open(SqliteOpenMode.ReadWrite);
            return read(connection);
        }
        catch (Exception failure) when (failure is SqliteException or InvalidDataException)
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
        {Turnovers.Schema}
        {DailyVolumes.Schema}
        CREATE TABLE candles (market INTEGER, ends INTEGER, data BLOB, PRIMARY KEY (market, ends)) WITHOUT ROWID;
        CREATE TABLE books (market INTEGER PRIMARY KEY, data BLOB);
        CREATE TABLE progress (sequence INTEGER);
        INSERT INTO progress VALUES (0);
        PRAGMA user_version = {Layout};
        COMMIT;
        """;

    private long Examine(Func<SqliteConnection, long> ask)
    {
        try
        {
            using SqliteConnection connection = Open(SqliteOpenMode.ReadWrite);
            return ask(connection);
        }
        catch (SqliteException damage)
        {
            throw Damage(damage.Message, damage);
        }
    }

    private DataFolderException Damage(string fault, Exception? cause = null) =>
        new($"{path} cannot be read: {fault} Delete that file: it is then rebuilt from the journal.", cause);

    private static long LayoutOf(SqliteConnection connection) => Scalar(connection, "PRAGMA user_version");

    private static long Scalar(SqliteConnection connection, string sql)
    {
        using var statement = new Statement(connection, sql);
        return statement.Step() ? statement.Integer(0) : 0;
    }

    private SqliteConnection Open(SqliteOpenMode mode)
    {
        // A pooled connection would keep the file open after the venue has stopped.
        var settings = new SqliteConnectionStringBuilder { DataSource = path, Mode = mode, Pooling = false };
        var connection = new SqliteConnection(settings.ToString());
        connection.Open();
        Statement.Execute(connection, "PRAGMA busy_timeout = 10000;");
        return connection;
    }
}
