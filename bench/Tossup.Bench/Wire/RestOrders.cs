using System.Diagnostics;
using System.Security.Cryptography;
using Tossup.Fix.Load;

namespace Tossup.Bench;

internal sealed class RestOrders : IMeasure
{
    public string Name => "rest";
    public string Title => $"Signed REST orders, on {RestDriver.Connections} connections";

    public async Task RunAsync(Lab lab, Section section)
    {
        Table table = section.Table("Server", "Orders a second", "Server CPU for each");
        foreach (Build build in lab.Builds)
        {
            using var exchange = new ServedExchange(lab, build, RestDriver.Scenario);
            (Signer maker, Signer taker) = (exchange.Signer("maker"), exchange.Signer("taker"));
            using var kestrel = new ServerProcess(build.BareKestrel);
            LoadResult bare = Time($"Bare Kestrel, {build.Name}", kestrel);
            LoadResult tossup = Time($"Tossup {build.Name}", exchange.Process);
            FixDriver.CheckTrades(tossup);
            await exchange.AuditAsync();
            double ratio = tossup.PerSecond / bare.PerSecond;
            section.Judge($"{build.Name}, to bare Kestrel", ratio, Target.AtLeast(0.35, "x", aim: 0.5));

            LoadResult Time(string name, ServerProcess server)
            {
                using var driver = new RestDriver(server.Port, maker, taker);
                driver.Run(2 * lab.WarmUp);
                TimeSpan before = server.ProcessorTime;
                LoadResult result = driver.Run(TimeSpan.FromSeconds(lab.Size(2.5, 0.1)));
                table.Row(name, Figure.Of(result.PerSecond), Figure.Each(server.ProcessorTime - before, result.Requests));
                return result;
            }
        }

        int checks = lab.Size(20_000, 100);
        TimeSpan verifying = TimeVerifying(checks);
        table.Row("RSA-2048 verify alone", Figure.Of(checks / verifying.TotalSeconds), Figure.Each(verifying, checks));
    }

    private static TimeSpan TimeVerifying(int times)
    {
        using var rsa = RSA.Create(2048);
        byte[] message = new byte[64], signature = rsa.SignData(message, HashAlgorithmName.SHA256, RSASignaturePadding.Pss);
        var spent = Stopwatch.StartNew();
        for (int done = 0; done < times; done++)
        {
            rsa.VerifyData(message, signature, HashAlgorithmName.SHA256, RSASignaturePadding.Pss);
        }

        return spent.Elapsed;
    }
}
