using Tossup.Venue;

namespace Tossup.Operations;

/// <summary>Explains refusals as they happen, a line each.</summary>
public sealed class RefusalPrinter(Action<LogLine> print, Secrets secrets, TimeProvider clock) : IAsyncDisposable
{
    private const int LinesPerSecond = 10;

    private readonly LogValve _valve =
        new(print, LinesPerSecond, clock, skipped => $"{skipped} more refused; `tossup requests --refused` lists the latest");

    public void Print(in Passage passage, string account)
    {
        if (!_valve.Admits()) return;

        string whose = account == "" ? "" : $"{account}'s ";
        _valve.Write(new LogLine(
            Severity.Info,
            "refusal",
            $"refused {whose}{passage.Kind.Title()}: {Blame.For(passage, secrets)}",
            ("protocol", passage.Kind.Protocol.Word()),
            ("account", account == "" ? null : account),
            ("request", passage.Kind.Name),
            ("reason", RejectCounts.ReasonOf(passage.Complaints![0], passage.Kind))));
    }

    public ValueTask DisposeAsync() => _valve.DisposeAsync();
}
