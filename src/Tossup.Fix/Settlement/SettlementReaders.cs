using System.Collections.Concurrent;
using Tossup.Engine;
using Tossup.Fix.Routing;
using Tossup.Venue;

namespace Tossup.Fix.Settlement;

/// <summary>The sessions of an <see cref="Audience"/> that asked for settlement reports.</summary>
internal sealed class SettlementReaders(VenueDirectory directory)
{
    private readonly ConcurrentDictionary<MemberId, IRecipient[]> _byMember = new();
    private readonly HashSet<(MemberId, MarketId)> _told = [];
    private volatile bool _hasHadAny;

    public bool HasHadAny => _hasHadAny;

    public void Add(IRecipient reader)
    {
        if (!reader.Terms.Flags.ReceiveSettlementReports) return;

        _byMember.AddOrUpdate(reader.Terms.Key.Member, [reader], (_, others) => [.. others, reader]);
        _hasHadAny = true;
    }

    public void Remove(IRecipient reader)
    {
        if (!reader.Terms.Flags.ReceiveSettlementReports) return;

        _byMember.AddOrUpdate(reader.Terms.Key.Member, [], (_, all) => [.. all.Where(each => each != reader)]);
    }

    /// <summary>Shows each reader the first payout to its member in each market that the record settles.</summary>
    public void Tell(in JournalRecord record, Audience audience)
    {
        for (int index = 0; index < record.Events.Count; index++)
        {
            if (record.Events[index].Notice is not PositionSettled settled) continue;

            MemberId member = directory[settled.Account].Member;
            if (!_byMember.TryGetValue(member, out IRecipient[]? readers) || !_told.Add((member, settled.Market))) continue;

            foreach (IRecipient reader in readers)
            {
                audience.Reach(reader);
                reader.Report(record, index);
            }
        }

        _told.Clear();
    }
}
