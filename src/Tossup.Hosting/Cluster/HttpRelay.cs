using System.Net;
using System.Net.Http.Headers;
using System.Text;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Extensions.Primitives;
using Tossup.Cluster;

namespace Tossup.Hosting;

internal enum RelayOutcome
{
    NotSent,

    /// <summary>The leader may have carried it out. Nothing has been said to the client.</summary>
    InDoubt,
    Answered,
}

/// <summary>Passes an HTTP request to the leader as it came, since its signature covers how its path is spelled.</summary>
internal sealed class HttpRelay(ClusterNode node) : IDisposable
{
    public const string Service = "HTTP";

    private static readonly HashSet<string> OfOneHop = new(StringComparer.OrdinalIgnoreCase)
    {
        "Connection", "Keep-Alive", "Transfer-Encoding", "TE", "Trailer", "Upgrade", "Expect",
    };

    private static readonly UriCreationOptions AsSpelled = new() { DangerousDisablePathAndQueryCanonicalization = true };

    // Each node is a port of one made-up host, which gives each a pool of connections of its own.
    private readonly HttpMessageInvoker _peers = new(new SocketsHttpHandler
    {
        UseProxy = false,
        UseCookies = false,
        AllowAutoRedirect = false,
        ActivityHeadersPropagator = null,
        RequestHeaderEncodingSelector = (_, _) => Encoding.UTF8,
        ConnectCallback = async (pool, cancellation) => await node.RelayAsync(pool.DnsEndPoint.Port - 1, Service, cancellation)
            ?? throw new IOException("The leader does not answer."),
    });

    /// <param name="deposed">Ends the wait for an answer.</param>
    public async Task<RelayOutcome> SendAsync(HttpContext http, int leader, Task deposed)
    {
        using var abandon = CancellationTokenSource.CreateLinkedTokenSource(http.RequestAborted);
        var body = new ClientBody(http.Request.Body);
        using HttpRequestMessage request = Copy(http.Request, leader, body);
        Task<HttpResponseMessage> sending = _peers.SendAsync(request, abandon.Token);
        if (await Task.WhenAny(sending, deposed) != sending) await abandon.CancelAsync();
        try
        {
            using HttpResponseMessage response = await sending;

            // Read whole first, so that a leader that dies midway does not leave the client half an answer.
            Task<byte[]> reading = response.Content.ReadAsByteArrayAsync(abandon.Token);
            if (await Task.WhenAny(reading, deposed) != reading) await abandon.CancelAsync();
            await AnswerAsync(http.Response, response, await reading);
            return RelayOutcome.Answered;
        }
        catch (Exception failure) when (failure is HttpRequestException or IOException or OperationCanceledException)
        {
            return body.IsSent ? RelayOutcome.InDoubt : RelayOutcome.NotSent;
        }
    }

    public void Dispose() => _peers.Dispose();

    private static HttpRequestMessage Copy(HttpRequest asked, int leader, ClientBody body)
    {
        string target = asked.HttpContext.Features.GetRequiredFeature<IHttpRequestFeature>().RawTarget;
        if (!target.StartsWith('/')) target = asked.Path + asked.QueryString;

        var address = new Uri($"http://node:{leader + 1}{target}", AsSpelled);
        var request = new HttpRequestMessage(HttpMethod.Parse(asked.Method), address);

        // A GET changes nothing, so it may be sent twice. Anything else gets a body, which HttpClient never sends again.
        if (!HttpMethods.IsGet(asked.Method)) request.Content = body;
        if (asked.Headers.TransferEncoding.Count == 0) body.Headers.ContentLength = 0;
        foreach ((string name, StringValues values) in asked.Headers.Where(header => !OfOneHop.Contains(header.Key)))
        {
            if (request.Headers.TryAddWithoutValidation(name, (IEnumerable<string?>)values)) continue;

            body.Headers.Remove(name);
            body.Headers.TryAddWithoutValidation(name, (IEnumerable<string?>)values);
        }

        return request;
    }

    private static async Task AnswerAsync(HttpResponse answer, HttpResponseMessage response, byte[] body)
    {
        answer.StatusCode = (int)response.StatusCode;
        var headers = response.Headers.NonValidated.Concat(response.Content.Headers.NonValidated);
        foreach ((string name, HeaderStringValues values) in headers)
        {
            if (!OfOneHop.Contains(name)) answer.Headers[name] = values.ToArray();
        }

        if (body.Length > 0) await answer.Body.WriteAsync(body);
    }

    /// <summary>Streams the client's body on, and knows whether any of the request may have gone out.</summary>
    private sealed class ClientBody(Stream source) : HttpContent
    {
        public bool IsSent { get; private set; }

        protected override Task SerializeToStreamAsync(Stream stream, TransportContext? context) =>
            SerializeToStreamAsync(stream, context, CancellationToken.None);

        protected override Task SerializeToStreamAsync(
            Stream stream, TransportContext? context, CancellationToken cancellationToken)
        {
            IsSent = true;
            return source.CopyToAsync(stream, cancellationToken);
        }

        protected override bool TryComputeLength(out long length)
        {
            length = 0;
            return false;
        }
    }
}
