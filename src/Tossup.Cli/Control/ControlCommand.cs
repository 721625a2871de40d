using System.CommandLine;
using System.Net.Http.Headers;
using System.Text.Json;
using Tossup.Hosting;
using Tossup.Operations;

namespace Tossup.Cli;

/// <summary>Makes a command out of one control call and a way to say its reply.</summary>
internal static class ControlCommand
{
    /// <param name="failed">Whether a reply that is no refusal is still bad news.</param>
    public static Command Calls(
        this Command command,
        Func<ParseResult, ControlRequest> request,
        Func<JsonElement, string> describe,
        Func<JsonElement, bool>? failed = null)
    {
        command.Add(JsonOutput.Option);
        command.SetAction(async (parsed, cancellation) =>
        {
            JsonElement reply = await SendAsync(ServerFinder.Find(parsed), request(parsed), cancellation);
            parsed.InvocationConfiguration.Output.WriteLine(
                parsed.WantsJson() ? JsonText.Of(reply.WriteTo, indented: true) : describe(reply));
            return failed?.Invoke(reply) == true ? Commands.Failed : 0;
        });
        return command;
    }

    public static string Segment(this ParseResult parsed, Argument<string> argument) =>
        Uri.EscapeDataString(parsed.GetRequiredValue(argument));

    public static string Lines(this JsonElement list, string heading) =>
        string.Join(Environment.NewLine, list.EnumerateArray().Select(line => $"  {line}").Prepend(heading));

    public static async Task<JsonElement> SendAsync(ReadyFile server, ControlRequest call, CancellationToken cancellation)
    {
        using var request = new HttpRequestMessage(
            call.Method ?? (call.Body is null ? HttpMethod.Get : HttpMethod.Post), server.Control + call.Path);
        request.Content = call.Body;
        request.Headers.Authorization = new AuthenticationHeaderValue("Bearer", server.ControlToken);
        using HttpResponseMessage response = await server.SendAsync(request, cancellation);
        if (response.Content.Headers.ContentType?.MediaType != "application/json")
        {
            throw new TossupException(
                "not_running", $"{server.Origin} answered {(int)response.StatusCode}, and not as an exchange would");
        }

        var reply = JsonElement.Parse(await response.Content.ReadAsStringAsync(cancellation));
        return reply.TryGetProperty("error", out JsonElement error)
            ? throw new TossupException($"{error.GetProperty("code")}", $"{error.GetProperty("message")}")
            : reply;
    }
}
