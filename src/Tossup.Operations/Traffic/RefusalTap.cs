using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Operations;

/// <summary>A venue's tap. It injects no fault, and keeps only what its operator needs in order to explain a refusal.</summary>
internal sealed class RefusalTap(TradingVenue venue, TrafficRecorder recorder) : IWiretap
{
    public bool HasFaults => false;

    public Strike? TryStrike(MessageKind kind, MemberId member, string? path) => null;

    public void Log(in Passage passage)
    {
        if (passage.Complaints is not null) recorder.Record(venue, passage, venue.Directory.NameOf(passage.Member));
    }

    public void Tolerated(Incompatibility incompatibility, MemberId member) { }

    public void LeftInDoubt(Strike cause, IReadOnlyList<OrderId> orders) { }

    public void Note(GapStep step, MemberId member, MarketId market) { }
}
