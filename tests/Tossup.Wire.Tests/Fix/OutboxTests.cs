using System.IO.Pipelines;
using Tossup.Fix.Sessions;

namespace Tossup.Wire.Tests.Fix;

/// <summary>A pipe stands in for the socket here, since no test can know how much a kernel will buffer.</summary>
[InProcess]
public sealed class OutboxTests
{
    private const int Megabyte = 1024 * 1024;
    private static readonly byte[] Filler = [.. Enumerable.Repeat((byte)'x', Megabyte)];

    private readonly Pipe _connection = new();
    private readonly Outbox _outbox;
    private bool _isDropped;

    public OutboxTests() => _outbox = new Outbox(_connection.Writer, TimeProvider.System, () => _isDropped = true);

    [Fact]
    public void A_client_that_stops_reading_is_first_made_to_wait_and_then_dropped()
    {
        Send(megabytes: 20);
        Assert.Equal((true, false), (_outbox.IsCrowded, _isDropped));

        Send(megabytes: 20);
        Assert.True(_isDropped);
    }

    [Fact]
    public async Task A_client_that_reads_late_misses_nothing()
    {
        Send(megabytes: 5);

        using var deadline = new CancellationTokenSource(TestExchange.Deadline);
        Task closed = _outbox.CloseAsync(deadline.Token);
        using var reader = new StreamReader(_connection.Reader.AsStream());
        string received = await reader.ReadToEndAsync(deadline.Token);
        await closed;

        IEnumerable<string> seqNums = received.Split('\u0001').Where(each => each.StartsWith("34=", StringComparison.Ordinal));
        Assert.Equal(["34=1", "34=2", "34=3", "34=4", "34=5"], seqNums);
    }

    private void Send(int megabytes)
    {
        for (int sent = 0; sent < megabytes; sent++)
        {
            _outbox.Open().WriteHeartbeat(Filler);
            _outbox.Flush();
        }
    }
}
