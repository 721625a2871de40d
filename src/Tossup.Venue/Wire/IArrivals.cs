namespace Tossup.Venue;

/// <summary>A feature of a connection that has a thread of its own, and so may block to see whether its client sends more.</summary>
public interface IArrivals
{
    /// <summary>True once a read would not wait. False if that is not so by about the time that the task completes.</summary>
    bool ComeBefore(Task rival);
}
