using System.Numerics;
using System.Runtime.InteropServices;
using Microsoft.Data.Sqlite;

namespace Tossup.Venue;

/// <summary>Adds rows to one table. It gathers them, and their places in its listings, until it is told to save.</summary>
internal sealed class TableWriter(SqliteConnection connection, Table table) : IDisposable
{
    // A mass cancel can touch any number of blocks, and memory must not follow it.
    private const int MostOpenBlocks = 128;

    private readonly Statement _loadBlock = new(connection, $"SELECT data FROM {table.Name} WHERE block = ?");
    private readonly Statement _saveBlock = new(connection, $"INSERT OR REPLACE INTO {table.Name} VALUES (?, ?)");
    private readonly Statement _saveListing = new(connection, $"""
        INSERT INTO {table.Name}_listings VALUES (?, ?, ?, ?, ?, ?)
        ON CONFLICT (member, facet, value, status, block) DO UPDATE SET places = places | excluded.places
        """);

    private readonly Dictionary<long, Packer> _openBlocks = [];
    private readonly Stack<Packer> _spareBlocks = [];
    private readonly Dictionary<(Listing Listing, long Block), long> _newPlaces = [];
    private readonly Block _stored = new();
    private readonly Packer _packer = new();
    private long? _lastNumber;

    /// <summary>For a table whose rows have no numbers of their own.</summary>
    public long TakeNumber() => (_lastNumber = (_lastNumber ?? LastStoredNumber()) + 1).Value;

    /// <param name="row">The packed head and value.</param>
    public void Add(long number, Packer row, RowHead head, MemberId member, OrderId order = default, OrderStatus status = default)
    {
        (long block, int place) = Block.Locate(number);
        Block.Append(_openBlocks.GetValueOrDefault(block) ?? Open(block), place, row.Written);
        foreach (Facet facet in table.Facets)
        {
            long value = facet switch
            {
                Facet.Account => head.Account.Number,
                Facet.Market => head.Market.Number,
                Facet.Order => order.Number,
                _ => 0,
            };
            var listing = new Listing(member, facet, value, status);
            CollectionsMarshal.GetValueRefOrAddDefault(_newPlaces, (listing, block), out _) |= 1L << place;
        }
    }

    public void Save()
    {
        foreach ((long block, Packer rows) in _openBlocks)
        {
            _saveBlock.With(block).Run(Block.Pack(rows.Written, _packer));
            _spareBlocks.Push(rows.Clear());
            Background.GiveWay();
        }

        foreach (((Listing listing, long block), long places) in _newPlaces)
        {
            listing.Bind(_saveListing, block, places).Step();
            Background.GiveWay();
        }

        _openBlocks.Clear();
        _newPlaces.Clear();
    }

    public void Dispose()
    {
        _loadBlock.Dispose();
        _saveBlock.Dispose();
        _saveListing.Dispose();
    }

    private Packer Open(long block)
    {
        if (_openBlocks.Count == MostOpenBlocks) Save();

        Packer rows = _openBlocks[block] = _spareBlocks.TryPop(out Packer? spare) ? spare : new Packer();
        ReadOnlySpan<byte> stored = _loadBlock.With(block).Step() ? _stored.Load(_loadBlock.Blob(0)).Rows : [];
        stored.CopyTo(rows.Reserve(stored.Length));

        // A statement left on a row would hold back SQLite's checkpoints.
        _loadBlock.With();
        return rows;
    }

    private long LastStoredNumber()
    {
        using var last = new Statement(connection, $"SELECT block, data FROM {table.Name} ORDER BY block DESC LIMIT 1");
        return last.Step() ? last.Integer(0) * Block.Size + BitOperations.Log2(_stored.Load(last.Blob(1)).Places) : 0;
    }
}
