using System.CommandLine;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using Tossup.Fix;
using Tossup.Fix.Client;
using Tossup.Hosting;
using Tossup.Operations;

namespace Tossup.Cli.Fix;

/// <summary><c>tossup fix</c>: logs on, sends messages, and prints their replies.</summary>
internal static class FixCommand
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    private static readonly Argument<string[]> Messages = new("messages")
    {
        Description = "Fields separated by |. Each 35 starts a message, and any header is replaced. - reads standard input",
        Arity = ArgumentArity.ZeroOrMore,
    };

    private static readonly Option<string> Logon = new("--logon")
    {
        Description = "Fields to add to the Logon, such as '21005=Y|21011=Y'",
        HelpName = "FIELDS",
    };

    private static readonly Option<FixService> Session =
        SessionOption("The kind of session. On KalshiRT and KalshiPT the Logon resets the key's sequence numbers");

    public static Option<FixService> SessionOption(string description) => new Option<FixService>("--session")
    {
        Description = description,
        DefaultValueFactory = _ => FixService.KalshiNR,
    }.AcceptOnlyFromAmong(Enum.GetNames<FixService>());

    public static Command Create()
    {
        var command = new Command("fix", "Log on over FIX, send messages and print the replies")
        {
            Messages, Caller.AccountOption, Caller.KeyOption, Session, Logon, JsonOutput.Option,
            DictionaryCommand.Create(), ConfigCommand.Create(),
        };
        command.Validators.Add(given =>
        {
            if (given.GetResult(Messages)?.Tokens is null or []) given.AddError("Give at least one message to send");
        });
        command.SetAction(RunAsync);
        return command.WithExamples(
            "tossup fix --account alice '35=UOG|20131=1|20132=5000'",
            "tossup fix --account alice --logon 21005=Y '35=D|11=a|38=10|40=2|44=0.40|54=1|55=HIGHNY-23DEC31'",
            "tossup fix --account alice --session KalshiDC '35=U1|21001=1;0'",
            "tossup fix --account alice --session KalshiMD '35=V|263=0|146=1|55=RAIN-TOMORROW'");
    }

    private static async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        try
        {
            string[] texts = parsed.GetValue(Messages)!;
            IReadOnlyList<FixText> requests = FixText.MessagesOf([.. texts.Select(Read).SelectMany(FixText.ParseFields)]);
            IReadOnlyList<FixField> flags = FixText.ParseFields(parsed.GetValue(Logon) ?? "");
            return await ConverseAsync(parsed, flags, requests, cancellation) ? 0 : Commands.Failed;
        }
        catch (FormatException unreadable)
        {
            throw new TossupException("bad_message", unreadable.Message);
        }
        catch (Exception failure) when (failure is IOException or SocketException)
        {
            throw new TossupException("fix_session_failed", failure.Message);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            throw new TossupException("fix_session_failed", $"The exchange did not answer for {Patience.TotalSeconds} seconds.");
        }
    }

    private static string Read(string argument) => argument == "-" ? Console.In.ReadToEnd() : argument;

    private static async Task<Stream> SecureAsync(Stream plain, ReadyFile server, CancellationToken cancellation)
    {
        if (server.PinnedTls() is not { } pinned) return plain;

        var secure = new SslStream(plain);
        try
        {
            await secure.AuthenticateAsClientAsync(pinned, cancellation);
            return secure;
        }
        catch (AuthenticationException failure)
        {
            throw server.NotTheExchange(failure);
        }
    }

    /// <summary>False if the exchange refused any of the requests.</summary>
    private static async Task<bool> ConverseAsync(
        ParseResult parsed, IReadOnlyList<FixField> flags, IReadOnlyList<FixText> requests, CancellationToken stop)
    {
        (Caller caller, FixService service) = (Caller.From(parsed), parsed.GetValue(Session));
        TextWriter output = parsed.InvocationConfiguration.Output;
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(stop);
        deadline.CancelAfter(Patience);
        using var socket = new TcpClient { NoDelay = true };
        await socket.ConnectAsync(caller.Server.FixHost, caller.Server.FixPorts[service.ToString()], deadline.Token);
        await using Stream stream = await SecureAsync(socket.GetStream(), caller.Server, deadline.Token);
        var client = new FixClient(stream);
        await client.LogOnAsync(service, caller.KeyId, caller.Key, flags, deadline.Token);

        List<FixText> replies = [];
        try
        {
            foreach (FixText request in requests)
            {
                deadline.CancelAfter(Patience);
                if (!parsed.WantsJson()) output.PrintRequest(request);
                foreach (FixText reply in await client.ExchangeAsync(request, deadline.Token))
                {
                    if (!parsed.WantsJson()) output.PrintReply(reply);
                    replies.Add(reply);
                }
            }
        }
        finally
        {
            // A session that breaks half way may already have placed orders.
            if (parsed.WantsJson()) parsed.PrintJson(json => json.WriteObjects("replies", replies, FixPrinter.WriteReply));
        }

        await client.LogOutAsync(deadline.Token);
        return !replies.Any(reply => reply.IsRefusal);
    }
}
