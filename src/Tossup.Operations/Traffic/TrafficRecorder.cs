using Tossup.Venue;

namespace Tossup.Operations;

/// <summary>Puts traffic in the request log, and counts and prints the refusals in it.</summary>
public sealed class TrafficRecorder(Secrets secrets, RefusalPrinter? printer)
{
    public Secrets Secrets => secrets;
    public RequestLog Log { get; } = new(secrets);

    public void Record(TradingVenue venue, in Passage passage, string account, bool isReverted = false)
    {
        Log.Add(passage, account, venue.Now, isReverted);
        if (passage.Complaints is null) return;

        RejectCounts rejects = venue.Meters[passage.Kind.Protocol].Rejects;
        foreach (Complaint complaint in passage.Complaints) rejects.Count(complaint, passage.Kind);
        printer?.Print(passage, account);
    }
}
