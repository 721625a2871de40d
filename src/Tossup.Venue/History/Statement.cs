using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace Tossup.Venue;

/// <summary>
/// A prepared statement over integers and one blob. It skips ADO.NET, which boxes and looks up each parameter by name.
/// </summary>
internal sealed class Statement : IDisposable
{
    private readonly sqlite3 _database;
    private readonly sqlite3_stmt _statement;
    private byte[] _blob = [];

    public Statement(SqliteConnection connection, string sql)
    {
        _database = connection.Handle!;
        Check(raw.sqlite3_prepare_v2(_database, sql, out _statement));
    }

    /// <summary>Starts over, with these as the first parameters. Null is NULL.</summary>
    public Statement With(params ReadOnlySpan<long?> values)
    {
        _ = raw.sqlite3_reset(_statement);
        for (int i = 0; i < values.Length; i++)
        {
            Check(values[i] is long value
                ? raw.sqlite3_bind_int64(_statement, i + 1, value)
                : raw.sqlite3_bind_null(_statement, i + 1));
        }

        return this;
    }

    /// <summary>Runs it with a blob as its last parameter.</summary>
    public void Run(ReadOnlySpan<byte> blob)
    {
        Check(raw.sqlite3_bind_blob(_statement, raw.sqlite3_bind_parameter_count(_statement), blob));
        Step();
    }

    /// <summary>Whether there is another row.</summary>
    public bool Step()
    {
        int result = raw.sqlite3_step(_statement);
        Check(result);
        return result == raw.SQLITE_ROW;
    }

    public long Integer(int column) => raw.sqlite3_column_int64(_statement, column);

    /// <summary>Valid until the next call.</summary>
    public ArraySegment<byte> Blob(int column)
    {
        ReadOnlySpan<byte> blob = raw.sqlite3_column_blob(_statement, column);
        if (_blob.Length < blob.Length) _blob = new byte[2 * blob.Length];
        blob.CopyTo(_blob);
        return new ArraySegment<byte>(_blob, 0, blob.Length);
    }

    public void Dispose() => _statement.Dispose();

    public static void Execute(SqliteConnection connection, string sql) =>
        SqliteException.ThrowExceptionForRC(raw.sqlite3_exec(connection.Handle, sql), connection.Handle);

    private void Check(int result) => SqliteException.ThrowExceptionForRC(result, _database);
}
