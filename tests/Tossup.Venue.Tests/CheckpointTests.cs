using Tossup.Engine;
using static Tossup.Venue.Tests.TestVenue;

namespace Tossup.Venue.Tests;

public class CheckpointTests
{
    private static readonly TimeSpan Second = TimeSpan.FromSeconds(1);

    [Fact]
    public async Task After_each_revert_the_same_requests_tell_the_same_story()
    {
        await using VenueSeat seat = await SeatAsync();
        seat.Attach<Bidder, object>((venue, next) => new Bidder(venue, (Timestamp?)next ?? Start), bidder => bidder.Next);
        await seat.Venue.AdvanceClockAsync(now => now + 3 * Second);
        Checkpoint checkpoint = await seat.CheckpointAsync();

        List<(string Hash, string Fills, Timestamp Now)> stories = [];
        for (int round = 0; round < 3; round++)
        {
            await seat.Venue.AdvanceClockAsync(now => now + 2 * Second);
            await seat.Venue.TransactAsync(now => now.Execute(Order(Tom, Side.Sell, 9, cents: 40)).Rejection);
            IReadOnlyList<Dated<PastFill>> fills = await seat.Venue.History.FillsAsync(new HistoryQuery { Member = Tom });
            stories.Add(((await seat.Venue.AuditAsync()).StateHash, string.Join('\n', fills), seat.Venue.Now));
            Assert.Equal(6, fills.Count);
            await seat.RevertAsync(checkpoint);
        }

        Assert.Single(stories.Distinct());
        Assert.Equal(Start + 3 * Second, seat.Venue.Now);
        Assert.Empty(await seat.Venue.History.TradesAsync(new HistoryQuery()));
    }

    [Fact]
    public async Task A_checkpoint_in_the_middle_of_a_batch_keeps_only_what_came_before_it()
    {
        await using VenueSeat seat = await SeatAsync();
        TradingVenue old = seat.Venue;
        VenueMark mark = await old.TransactAsync(now =>
        {
            now.Execute(Order(Maya, Side.Buy, 1, cents: 40));
            now.Execute(Order(Maya, Side.Buy, 1, cents: 41));
            VenueMark middle = old.Mark(now);
            now.Execute(Order(Maya, Side.Buy, 1, cents: 42));
            return middle;
        });

        await seat.RevertAsync(new Checkpoint(mark, []));

        Assert.Equal(
            [Cents(41), Cents(40)],
            await seat.Venue.TransactAsync(now =>
                now.State.Markets[Rain].Book[Side.Buy].Levels.Select(level => level.Price).ToArray()));
        await Assert.ThrowsAsync<VenueUnavailableException>(() => old.AuditAsync().AsTask());
    }

    [Fact]
    public async Task An_agent_takes_every_turn_of_a_long_move_of_the_clock_each_at_its_own_time()
    {
        await using VenueSeat seat = await SeatAsync();
        Bidder bidder = seat.Attach(venue => new Bidder(venue, Start)).Current;

        await seat.Venue.AdvanceClockAsync(now => now + 7_000 * Second);

        Timestamp[] placed = await seat.Venue.TransactAsync(now =>
            now.State.Orders.OpenOrdersOf(now.State.Members[Maya]).Select(order => order.State.CreatedAt).Reverse().ToArray());
        Assert.Equal(Enumerable.Range(0, 7_001).Select(second => Start + second * Second), placed);
        Assert.Equal(Start + 7_001 * Second, bidder.Next);
    }

    [Fact]
    public async Task A_revert_gives_back_the_rate_limit_tokens_that_were_spent_since()
    {
        await using VenueSeat seat = await SeatAsync();
        var setup = new Setup { Members = [new(new MemberProfile("bea") { Tier = "basic" })] };
        await seat.Venue.TransactAsync(now => now.Execute(setup).Rejection);
        MemberId bea = seat.Venue.Directory.FindMember("bea")!.Value;
        seat.Venue.RateLimits.Charge(bea, Allowance.Write, 60);
        Checkpoint checkpoint = await seat.CheckpointAsync();

        for (int round = 0; round < 2; round++)
        {
            Assert.True(seat.Venue.RateLimits.Charge(bea, Allowance.Write, 40)?.IsPaid);
            Assert.False(seat.Venue.RateLimits.Charge(bea, Allowance.Write, 1)?.IsPaid);
            await seat.RevertAsync(checkpoint);
        }
    }

    private static async Task<VenueSeat> SeatAsync()
    {
        var seat = new VenueSeat(TradingVenue.Open(new VenueOptions { ManualClock = true, Start = Start }));
        await seat.Venue.TransactAsync(now => now.Execute(Weather).Rejection);
        return seat;
    }

    /// <summary>Bids for one contract each second.</summary>
    private sealed class Bidder : IAgent
    {
        public Bidder(TradingVenue venue, Timestamp next)
        {
            Next = next;
            venue.Employ(this);
        }

        public Timestamp Next { get; private set; }

        public Timestamp NextTurnAt(ExchangeState state) => Next;

        public void TakeTurn(Transaction turn, Timestamp horizon)
        {
            turn.Execute(Order(Maya, Side.Buy, 1, cents: 40));
            Next += Second;
        }
    }
}
