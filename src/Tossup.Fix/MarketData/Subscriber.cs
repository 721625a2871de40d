using Tossup.Engine;
using Tossup.Fix.Codec;
using Tossup.Fix.Dictionary;
using Tossup.Fix.Reports;
using Tossup.Fix.Sessions;
using Tossup.Venue;

namespace Tossup.Fix.MarketData;

/// <summary>What one KalshiMD connection subscribes to, and its messages. It is used under the hub's lock.</summary>
internal sealed class Subscriber(SessionTerms terms, VenueDirectory directory, IConnection connection)
{
    // Keeps an update under 64 KB, with the longest ticker and ids.
    private const int MostEntriesPerUpdate = 150;

    private readonly List<Entry> _wanted = [];

    public HashSet<string> Books { get; } = [];
    public HashSet<string> Statuses { get; } = [];
    public IConnection Connection => connection;

    public void WriteSnapshot(string ticker, Entry[] levels, EntryTypes types, Timestamp time, ExecId? id)
    {
        Entry[] wanted = Array.FindAll(levels, level => level.IsAmong(types));
        using Lease lease = connection.Outbox.Open();
        FixWriter writer = lease.Writer.Begin(Messages.MarketDataSnapshotFullRefresh)
            .Add(Tag.Symbol, ticker)
            .Add(Tag.NoMDEntries, wanted.Length);
        foreach (Entry level in wanted) AddEntry(writer, level, time);
        End(writer, id);
    }

    public void WriteUpdate(WatchedBook book, List<Entry> update, EntryTypes types, Timestamp time)
    {
        _wanted.Clear();
        foreach (Entry entry in update)
        {
            if (entry.IsAmong(types)) _wanted.Add(entry);
        }

        for (int start = 0; start < _wanted.Count; start += MostEntriesPerUpdate)
        {
            int count = Math.Min(MostEntriesPerUpdate, _wanted.Count - start);
            using Lease lease = connection.Outbox.Open();
            FixWriter writer = lease.Writer.Begin(Messages.MarketDataIncrementalRefresh).Add(Tag.NoMDEntries, count);
            for (int index = start; index < start + count; index++) AddUpdate(writer, book.Ticker, _wanted[index], time);
            End(writer, book.LastChange);
        }
    }

    public void WriteStatus(string ticker, SecurityTradingStatus status)
    {
        using Lease lease = connection.Outbox.Open();
        lease.Writer.Begin(Messages.SecurityStatus).Add(Tag.Symbol, ticker).Add(Tag.SecurityTradingStatus, (long)status).End();
    }

    private static void AddEntry(FixWriter writer, in Entry entry, Timestamp time)
    {
        Span<byte> dateAndTime = stackalloc byte[FixTime.Length];
        FixTime.Format(time.Utc, dateAndTime);
        writer
            .AddChar(Tag.MDEntryType, (byte)entry.Type)
            .AddDecimal(Tag.MDEntryPx, entry.Price.Centicents, Price.Decimals, Price.Decimals)
            .Add(Tag.MDEntrySize, entry.Size)
            .Add(Tag.MDEntryDate, dateAndTime[..FixTime.DateLength])
            .Add(Tag.MDEntryTime, dateAndTime[(FixTime.DateLength + 1)..]);
    }

    private void AddUpdate(FixWriter writer, string ticker, in Entry entry, Timestamp time)
    {
        AddEntry(writer.AddChar(Tag.MDUpdateAction, (byte)entry.Action).Add(Tag.Symbol, ticker), entry, time);
        bool isTrade = entry.Type == MDEntryType.Trade;
        if (isTrade) writer.AddSide(Tag.AggressorSide, entry.Aggressor);
        if (!terms.Dialect.SendsLaterTags) return;

        if (isTrade) writer.Add(Tag.TradeID, directory.Ids.Of(entry.Trade));

        Cause? own = entry.Causes;
        while (own is not null && !terms.Covers(directory[own.Account])) own = own.Earlier;
        if (own is null) return;

        ClientOrderId clientId = own.ClientId;
        writer.AddIfAny(Tag.ClOrdID, clientId.Ascii).Add(Tag.AllocAccount, directory[own.Account].Subaccount);
    }

    private void End(FixWriter writer, ExecId? id)
    {
        if (terms.Dialect.SendsLaterTags && id is ExecId known) known.WriteTo(writer, Tag.MDExecID);
        writer.End();
    }
}
