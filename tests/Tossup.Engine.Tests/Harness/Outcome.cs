namespace Tossup.Engine.Tests;

/// <summary>What one command, or one move of the clock, did.</summary>
public class Outcome(Rejection rejection, IReadOnlyList<Event> events)
{
    public Rejection Rejection => rejection;
    public IReadOnlyList<Event> Events => events;

    public IEnumerable<T> Notices<T>() => events.Select(happened => happened.Notice).OfType<T>();

    public void ShouldSucceed() => Assert.Equal(Rejection.None, rejection);

    public void ShouldBeRejected(Rejection reason) => Assert.Equal(reason, rejection);
}
