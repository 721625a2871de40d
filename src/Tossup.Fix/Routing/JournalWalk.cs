using Tossup.Fix.Sessions;
using Tossup.Venue;

namespace Tossup.Fix.Routing;

/// <summary>Reads past records for one client, no faster than it takes what is written from them.</summary>
internal static class JournalWalk
{
    private const int EventsBetweenPauses = 2048;

    /// <summary>Gives each record from <paramref name="first"/> on to <paramref name="take"/>, while that returns true.</summary>
    /// <returns>False if the journal could not be read.</returns>
    public static async Task<bool> WalkAsync(
        this TradingVenue venue, long first, IConnection connection, Func<JournalRecord, bool> take)
    {
        try
        {
            using JournalReader journal = venue.ReadJournalAfter(first - 1);
            while (TakeSome(journal, take)) await connection.KeepPaceAsync();
            return true;
        }
        catch (Exception failure) when (failure is DataFolderException or IOException or UnauthorizedAccessException)
        {
            venue.Warn($"Past messages could not be sent to a FIX client: {failure.Message}");
            return false;
        }
    }

    private static bool TakeSome(JournalReader journal, Func<JournalRecord, bool> take)
    {
        for (int events = 0; events < EventsBetweenPauses;)
        {
            if (!journal.TryRead(out RecordBatch batch)) return false;

            foreach (JournalRecord record in batch)
            {
                if (!take(record)) return false;
                events += 1 + record.Events.Count;
            }
        }

        return true;
    }
}
