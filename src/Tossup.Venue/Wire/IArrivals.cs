namespace Tossup.Venue;

/// <summary>A feature of a connection with a thread of its own, which may block to see if its client sends more.</summary>
public interface IArrivals
{
    /// <summary>True once a read would not wait. False if that is not so by about the time that the task completes.</summary>
    bool ComeBefore(Task rival);
}
