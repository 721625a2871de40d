using System.Runtime.InteropServices;
using Microsoft.Data.Sqlite;

namespace Tossup.Venue;

/// <summary>The contracts that each member traded on each day in UTC. The default member stands for the whole exchange.</summary>
internal sealed class DailyVolumes(SqliteConnection connection) : IDisposable
{
    public const string Schema =
        "CREATE TABLE volumes (member INTEGER, day INTEGER, volume INTEGER, PRIMARY KEY (member, day)) WITHOUT ROWID;";

    private readonly Statement _add = new(connection, """
        INSERT INTO volumes VALUES (?, ?, ?) ON CONFLICT (member, day) DO UPDATE SET volume = volume + excluded.volume
        """);

    private readonly Dictionary<(MemberId, DateOnly), Quantity> _unsaved = [];

    /// <summary>From one day until just before another.</summary>
    public static Quantity Read(SqliteConnection connection, MemberId member, DateOnly from, DateOnly until)
    {
        using var sum = new Statement(connection, "SELECT sum(volume) FROM volumes WHERE member = ? AND day >= ? AND day < ?");
        sum.With(member.Number, from.DayNumber, until.DayNumber).Step();
        return new Quantity(sum.Integer(0));
    }

    public void Add(MemberId member, Quantity traded, Timestamp time) =>
        CollectionsMarshal.GetValueRefOrAddDefault(_unsaved, (member, DateOnly.FromDateTime(time.Utc)), out _) += traded;

    public void Save()
    {
        foreach (((MemberId member, DateOnly day), Quantity traded) in _unsaved)
        {
            _add.With(member.Number, day.DayNumber, traded.Hundredths).Step();
        }

        _unsaved.Clear();
    }

    public void Dispose() => _add.Dispose();
}
