using System.Collections.Concurrent;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Operations;

/// <summary>All that happened to an order. Only the journal has its amendments and why it was canceled, so it is read.</summary>
internal sealed class OrderTimelines(TradingVenue venue)
{
    private const int MostRemembered = 16;

    // Reading this many records costs less than another seek.
    private const long NearEnough = 20_000;

    // A page asks again and again, and each reading goes on from the last.
    private readonly ConcurrentDictionary<OrderId, Timeline> _remembered = [];

    public async Task<Action<Utf8JsonWriter>> ReadAsync(HttpRequest request)
    {
        string named = request.Route("id");
        OrderId id = Guid.TryParseExact(named, "D", out Guid uuid) ? venue.Directory.Ids.OrderOf(uuid) : OrderId.Unknown;
        OrderState order = await venue.TransactAsync(exchange => exchange.State.Orders.Find(id)?.State)
            ?? await venue.History.FindOrderAsync(id)
            ?? throw RefusalException.NotFound("order_not_found", $"there is no order {Wording.Quote(named)}");

        Timeline timeline = Follow(order, request.HttpContext.RequestAborted);
        return json =>
        {
            json.WriteOrder(venue.Directory, order);
            json.WriteNumber("steps_left_out", timeline.Count - timeline.Steps.Length);
            json.WriteObjects("steps", timeline.Steps, (_, step) => step.Write(json));
        };
    }

    private Timeline Follow(OrderState order, CancellationToken givenUp)
    {
        try
        {
            Timeline known = _remembered.GetValueOrDefault(order.Id) ?? new Timeline(SequenceBefore(order.Id), [], Count: 0);
            if (_remembered.Count >= MostRemembered) _remembered.Clear();
            return _remembered[order.Id] = known.Steps is [.., Step last] && last.Order == order
                ? known
                : Extend(known, order, givenUp);
        }
        catch (Exception failure) when (failure is DataFolderException or IOException or UnauthorizedAccessException)
        {
            // A revert cuts the journal under its readers.
            throw ControlGate.Unavailable();
        }
    }

    private Timeline Extend(Timeline known, OrderState order, CancellationToken givenUp)
    {
        (long through, Queue<Step> steps, int count, bool isCurrent) = (known.Through, new(known.Steps), known.Count, false);
        using JournalReader journal = venue.ReadJournalAfter(through);
        while (!isCurrent && !givenUp.IsCancellationRequested && journal.TryRead(out RecordBatch batch))
        {
            foreach (JournalRecord record in batch)
            {
                through = record.Sequence;
                foreach (Event happened in record.Events)
                {
                    if (!happened.ChangesOrder || happened.Order.Id != order.Id) continue;

                    steps.Enqueue(Step.Of(happened, record.Time));
                    if (++count > ViewJson.MostRows) steps.Dequeue();
                    isCurrent |= happened.Order == order;
                }
            }
        }

        return new Timeline(through, [.. steps], count);
    }

    /// <summary>A record shortly before the order's first. Orders are numbered as they come, so it is found by halving.</summary>
    private long SequenceBefore(OrderId order)
    {
        (long low, long high) = (0, venue.DurableSequence);
        while (high - low > NearEnough)
        {
            long middle = low + (high - low) / 2;
            (low, high) = FirstOrderBetween(middle, high) <= order.Number ? (middle, high) : (low, middle);
        }

        return low;
    }

    private long? FirstOrderBetween(long after, long last)
    {
        using JournalReader journal = venue.ReadJournalAfter(after);
        while (journal.TryRead(out RecordBatch batch) && batch[0].Sequence <= last)
        {
            foreach (JournalRecord record in batch)
            {
                foreach (Event happened in record.Events)
                {
                    if (happened.Kind == EventKind.OrderAccepted) return happened.Order.Id.Number;
                }
            }
        }

        return null;
    }

    /// <param name="Through">The last record that has been read.</param>
    /// <param name="Steps">The latest of the <paramref name="Count"/> that there were.</param>
    private sealed record Timeline(long Through, Step[] Steps, int Count);

    private sealed record Step(Timestamp At, string Kind, OrderState Order, Depth Terms)
    {
        private string Detail { get; init; } = "";
        private Money? Fee { get; init; }

        public static Step Of(Event happened, Timestamp at)
        {
            OrderState order = happened.Order;
            var step = new Step(at, "placed", order, new Depth(order.Price, order.Quantity));
            return happened.Kind switch
            {
                EventKind.OrderAmended =>
                    step with { Kind = "amended", Detail = happened.Amended.KeepsQueuePlace ? "kept_place" : "lost_place" },
                EventKind.OrderFilled when happened.Filled.Fill is var fill => step with
                {
                    Kind = "filled",
                    Terms = new Depth(fill.Price, fill.Quantity),
                    Detail = fill.IsTaker ? "taker" : "maker",
                    Fee = fill.Fee,
                },
                EventKind.OrderCanceled => step with
                {
                    Kind = "canceled",
                    Terms = new Depth(order.Price, order.Unfilled),
                    Detail = happened.Canceled.Reason.ToString().SnakeCase(),
                },
                _ => step,
            };
        }

        public void Write(Utf8JsonWriter json)
        {
            json.WriteString("time", At.ToString());
            json.WriteString("kind", Kind);
            json.WriteString("detail", Detail);
            Depth.Write(json, Terms);
            json.WriteString("remaining", Order.Remaining.ToString());
            json.WriteString("fee", Fee?.ToString());
        }
    }
}
