namespace Tossup.Venue;

/// <summary>
/// A feature of a client's connection. Until it is admitted, the host may close it to make room for a newer one.
/// </summary>
public interface IPass
{
    /// <summary>Says that the client has proved who it is. False if the exchange has all the connections that it takes.</summary>
    bool TryAdmit();
}
