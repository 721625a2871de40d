using System.Text;
using Microsoft.AspNetCore.Connections.Features;
using Microsoft.AspNetCore.Http;
using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Api;

/// <summary>One HTTP request, with the fault that may strike it and its entry in the log.</summary>
internal sealed class Visit(HttpContext http, TradingVenue venue, RestDialect dialect, MessageKind kind, byte[] body)
{
    private Strike? _strike;

    /// <summary>Whose key the request names, proven or not. The default if nobody's.</summary>
    public MemberId Member { get; } =
        (Signatures.VouchedFor(http.Request) ?? Signatures.Claimed(http.Request, venue)?.Key)?.Member ?? default;

    public Arrears Arrears => _strike?.Arrears ?? Arrears.None;

    public static void Reset(HttpContext http)
    {
        Strike.Reset(http.Features.Get<IConnectionSocketFeature>()?.Socket);
        http.Abort();
    }

    /// <summary>Lets a fault do what it does before a request is carried out. False if that was the end of the request.</summary>
    public async ValueTask<bool> PassFaultsAsync()
    {
        if (!venue.Tap.HasFaults) return true;

        http.Request.Path.StartsWithSegments(KalshiApi.RestRoot, out PathString path);
        _strike = venue.Tap.TryStrike(kind, Member, path.Value);
        switch (_strike?.Kind)
        {
            case FaultKinds.Fail:
                Answer(ApiError.Unavailable);
                return false;
            case FaultKinds.RateLimit:
                Answer(ApiError.TooManyRequests);
                return false;
            case FaultKinds.Disconnect:
                Log([], complaints: null, isLost: true);
                Reset(http);
                return false;
            case FaultKinds.Delay:
                // It is carried out even if the client has given up, as a slow request would be.
                await _strike.Over;
                return true;
            default:
                return true;
        }
    }

    /// <summary>Answers a request that has been carried out, unless a fault holds the answer up or hides it.</summary>
    public async ValueTask FinishAsync(Reply reply)
    {
        if (_strike?.Kind == FaultKinds.Stall)
        {
            await _strike.Over.WaitAsync(http.RequestAborted).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        if (_strike is null || !(_strike.Kind == FaultKinds.LoseReply || http.RequestAborted.IsCancellationRequested))
        {
            Answer(reply);
            return;
        }

        venue.Tap.LeftInDoubt(_strike, reply.Placed ?? []);
        byte[] sent = _strike.Kind == FaultKinds.LoseReply ? [.. Send(ApiError.Unavailable), .. "\n"u8] : [];
        byte[] hidden = reply.Render(dialect, venue.Directory, json => Shown(reply.Status, json));
        Log([.. sent, .. "instead of "u8, .. hidden], ComplaintsOf(reply), isLost: true);
    }

    public void Answer(Reply reply) => Log(Send(reply), ComplaintsOf(reply), isLost: false);

    public void LogUpgrade() => Log(Shown(StatusCodes.Status101SwitchingProtocols, []), complaints: null, isLost: false);

    private static byte[] Shown(int status, ReadOnlySpan<byte> json) => Joined($"{status}", json);

    private static byte[] Joined(string head, ReadOnlySpan<byte> body) =>
        [.. Encoding.UTF8.GetBytes(head), .. body.IsEmpty ? [] : " "u8, .. body[..Math.Min(body.Length, Passage.LongestText)]];

    private byte[] Send(Reply reply) => reply.Render(dialect, venue.Directory, json =>
    {
        Reply.Send(http.Response, reply.Status, json);
        return Shown(reply.Status, json);
    });

    private Complaint[]? ComplaintsOf(Reply reply) => reply.Errors?.Select(failed =>
        new Complaint(failed.Error.Code, failed.Error.Explain(http.Request), failed.Error.Grounds)
        {
            Entry = failed.Entry,
            IsRateLimit = failed.Error.Code == ApiError.TooManyRequests.Code,
            IsOutage = failed.Error.Status == StatusCodes.Status503ServiceUnavailable,
        }).ToArray() is [_, ..] complaints ? complaints : null;

    private void Log(byte[] reply, Complaint[]? complaints, bool isLost)
    {
        byte[] request = Joined($"{http.Request.Method} {Signatures.TargetOf(http.Request)}", body);
        venue.Tap.Log(new Passage(kind, Member, request, reply) { Complaints = complaints, Strike = _strike, IsLost = isLost });
    }
}
