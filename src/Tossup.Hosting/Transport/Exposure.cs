using System.Net;

namespace Tossup.Hosting;

/// <summary>Who can reach the exchange's ports, and what follows from that.</summary>
internal sealed record Exposure(IPAddress Address, bool IsEncrypted)
{
    /// <summary>Whether clients may know it by a name that it was not told. TLS holds that name to the certificate.</summary>
    public bool HasAnyName => IsEncrypted || !IPAddress.IsLoopback(Address);

    public string? Warning => IPAddress.IsLoopback(Address)
        ? null
        : $"other machines can reach {Address}{(IsEncrypted ? "" : ", and nothing is encrypted without --tls")}";
}
