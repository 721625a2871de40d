using System.IO.Pipelines;
using Tossup.Fix;
using Tossup.Fix.Codec;
using Tossup.Fix.OrderEntry;
using Tossup.Fix.Reports;
using Tossup.Fix.Routing;
using Tossup.Fix.Sessions;
using Tossup.Fix.Traffic;

namespace Tossup.Wire.Tests.Fix;

/// <summary>Drives a session with no socket, so that reading, matching and reporting all happen on the test's thread.</summary>
public sealed class AllocationTests : FixStory
{
    private const int OrdersInBatch = 500;

    // A longer run would be handed to another thread, whose allocations this one cannot count.
    private const int RequestsPerRead = 250;

    [Fact, InProcess]
    public async Task Placing_replacing_and_canceling_allocate_nothing_per_order()
    {
        using var switchboard = new Switchboard(Exchange.Venue);
        using var replies = new MemoryStream();
        var connection = PipeWriter.Create(replies, new StreamPipeWriterOptions(minimumBufferSize: 2 * 1024 * 1024));
        var tap = new FixTap(Exchange.Venue, () => Assert.Fail("Reset"));
        var outbox = new Outbox(connection, TimeProvider.System, () => Assert.Fail("Dropped"), tap);
        var message = new FixMessage();
        FixTrader broker = Connect("broker");
        message.Load(broker.Logon(LogonFields));
        var terms = SessionTerms.Of(
            message, Exchange.Venue.Directory.FindKey(broker.SenderCompID)!.Key, FixDialect.Of(Exchange.Venue.Dialect));
        var session = new OrderEntrySession(
            Exchange.Venue, FixService.KalshiNR, switchboard, terms, new PlainLine(outbox), tap, dropCopy: null);
        session.Start();

        // Buffers have to grow, and the engine has to fill its memory of finished orders, before anything is reused.
        long[] allocated = new long[80];
        for (int batch = 0; batch < allocated.Length; batch++)
        {
            IEnumerable<int> numbers = Enumerable.Range(batch * OrdersInBatch, OrdersInBatch);
            byte[][][] reads = [.. numbers.SelectMany(number => LifeOf(number, broker)).Chunk(RequestsPerRead)];
            replies.SetLength(0);
            allocated[batch] = -GC.GetAllocatedBytesForCurrentThread();
            foreach (byte[][] frames in reads)
            {
                foreach (byte[] frame in frames)
                {
                    message.Load(frame);
                    tap.Take(frame, message);
                    tap.TryStrike(message);
                    await session.HandleAsync(message);
                }

                tap.Transcript.PutDown();
                await session.AnswerAllAsync();
                tap.Transcript.LogAll();
            }

            allocated[batch] += GC.GetAllocatedBytesForCurrentThread();
        }

        Assert.Equal(OrdersInBatch, replies.ToArray().Count("\u0001150=4\u0001"u8));
        Assert.Contains("|150=4|", (await Exchange.Server.GetRequestsAsync())[^1].Reply, StringComparison.Ordinal);

        // A commit may allocate a little. An object for each request would take 24 bytes at the least.
        // The runtime allocates on this thread now and then, so the median of the last batches is judged.
        Assert.InRange(allocated[^9..].Order().ElementAt(4), 0, 3 * OrdersInBatch);
    }

    private static byte[][] LifeOf(int number, FixTrader broker) =>
    [
        broker.Frame(broker.Order($"a{number}", 1, 10, 40, Party(Customer))),
        broker.Frame($"35=G|11=b{number}|41=a{number}|38=5|40=2|44=41|54=1|55={Market}|{Party(Customer)}"),
        broker.Frame($"35=F|11=c{number}|41=b{number}|54=1|55={Market}|{Party(Customer)}"),
    ];
}
