using Tossup.Venue;

namespace Tossup.Operations;

/// <summary>What went wrong with a request: its refusals, and the fault that struck it.</summary>
public sealed record Blame(IReadOnlyList<Complaint> Complaints, int Fault, FaultKinds FaultKind, bool IsLost)
{
    private const int MostComplaints = 20;
    private const int LongestCause = 600;

    /// <summary>
    /// A gateway's words may quote the client, so they are cut and stripped like the request itself, or dropped where the
    /// engine gave its grounds.
    /// </summary>
    public static Blame For(in Passage passage, Secrets secrets) => new(
        [.. (passage.Complaints ?? []).Take(MostComplaints).Select(complaint => complaint.Grounds is not null
            ? complaint with { Cause = null }
            : complaint with
            {
                Code = secrets.Strip(complaint.Code, LongestCause),
                Cause = secrets.Strip(complaint.Cause ?? complaint.Code, LongestCause),
            })],
        passage.Strike?.Fault ?? 0,
        passage.Strike?.Kind ?? FaultKinds.None,
        passage.IsLost);

    public bool Concerns(Guid? order) => Complaints.Any(complaint => complaint.Grounds?.OrderId == order);

    public override string ToString()
    {
        IEnumerable<string> causes = Complaints.Select(complaint => Wording.Marked(Explanations.Of(complaint)));
        return FaultKind switch
        {
            FaultKinds.None => string.Join("; ", causes),
            FaultKinds.Fail or FaultKinds.RateLimit => Struck("refused it, and it was not applied"),
            _ => string.Join("; ", causes.Prepend(Struck(FaultKind switch
            {
                FaultKinds.LoseReply => "hid the true answer: it was carried out as usual",
                FaultKinds.Disconnect => "reset the connection before this got through",
                FaultKinds.Drop => "lost this message on its way",
                FaultKinds.ReadLag => "left the latest trading out of this read",
                _ when IsLost => "held it up, and the client did not wait for the answer",
                _ => "held it up",
            }))),
        };
    }

    private string Struck(string effect) => $"fault {Fault} ({FaultKind.Word()}) {effect}";
}
