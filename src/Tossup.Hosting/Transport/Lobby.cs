using System.Net;
using Microsoft.AspNetCore.Connections;
using Tossup.Venue;

namespace Tossup.Hosting;

/// <summary>
/// Where connections wait until they prove who they are. A full lobby closes an old connection and not the new one, or
/// whoever filled it with idle ones would lock everyone else out.
/// </summary>
/// <param name="protocol">What the notice calls its connections.</param>
internal sealed class Lobby(string protocol, int room, Capacity capacity, Action<string> notify)
{
    private const long MillisecondsBetweenNotices = 60_000;

    private readonly Lock _lock = new();
    // Each address's, oldest first.
    private readonly Dictionary<IPAddress, LinkedList<ConnectionContext>> _waiting = [];
    private int _count;
    private long _nextNotice;

    public ConnectionDelegate Before(ConnectionDelegate serve) => async connection =>
    {
        var pass = new Pass(this, capacity, Enter(connection), AddressOf(connection));
        connection.Features.Set<IPass>(pass);
        try
        {
            await serve(connection);
        }
        finally
        {
            pass.GiveUp();
        }
    };

    private static IPAddress AddressOf(ConnectionContext connection) =>
        (connection.RemoteEndPoint as IPEndPoint)?.Address ?? IPAddress.None;

    private LinkedListNode<ConnectionContext> Enter(ConnectionContext connection)
    {
        LinkedListNode<ConnectionContext> place;
        ConnectionContext evicted;
        bool tells;
        lock (_lock)
        {
            IPAddress address = AddressOf(connection);
            if (!_waiting.TryGetValue(address, out LinkedList<ConnectionContext>? own)) _waiting[address] = own = [];
            place = own.AddLast(connection);
            if (++_count <= room) return place;

            // The address with the most gives way, so a flood from one machine closes only its own.
            (IPAddress busiest, LinkedList<ConnectionContext> crowd) =
                _waiting.MaxBy(each => (each.Value.Count, each.Value != own));
            evicted = crowd.First!.Value;
            Leave(crowd.First, busiest);
            tells = Environment.TickCount64 >= _nextNotice;
            if (tells) _nextNotice = Environment.TickCount64 + MillisecondsBetweenNotices;
        }

        evicted.Abort();
        if (tells) notify($"over {room} {protocol} connections have shown no key, so the oldest are being closed");
        return place;
    }

    private void Leave(LinkedListNode<ConnectionContext> place, IPAddress address)
    {
        if (place.List is not { } crowd) return;

        crowd.Remove(place);
        if (crowd.Count == 0) _waiting.Remove(address);
        _count--;
    }

    private sealed class Pass(Lobby lobby, Capacity capacity, LinkedListNode<ConnectionContext> place, IPAddress address) : IPass
    {
        private bool _isAdmitted;

        public bool TryAdmit()
        {
            if (_isAdmitted) return true;

            lock (lobby._lock)
            {
                if (place.List is null || !capacity.TryTake()) return _isAdmitted;

                lobby.Leave(place, address);
                return _isAdmitted = true;
            }
        }

        public void GiveUp()
        {
            lock (lobby._lock)
            {
                lobby.Leave(place, address);
                if (_isAdmitted) capacity.Release();
            }
        }
    }
}
