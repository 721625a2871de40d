using System.Diagnostics;
using System.Net;
using Tossup.Fix.Load;

namespace Tossup.Bench;

/// <summary>
/// Each request of the quoting mix changes one level of the book, and the next is sent when it is answered. The frames that
/// Tossup sent are then posted to bare Kestrel in the same way.
/// </summary>
internal sealed class BookFanOut : IMeasure
{
    public string Name => "websocket";
    public string Title => "WebSocket subscribers to one busy book";

    public async Task RunAsync(Lab lab, Section section)
    {
        Table table = section.Table("Server", "Subscribers", "Frames a second", "Server CPU for each");
        int subscribers = lab.Size(1_000, 20), deltas = lab.Size(500, 50);
        foreach (Build build in lab.Builds)
        {
            List<byte[]> frames = [];
            double tossup = await TimeTossupAsync(build, frames), bare = await TimeKestrelAsync(build, frames);
            section.Judge($"{build.Name}, to bare Kestrel, with no gap", tossup / bare, Target.AtLeast(0.5, "x", aim: 0.8));
        }

        async Task<double> TimeTossupAsync(Build build, List<byte[]> frames)
        {
            using var exchange = ServedExchange.ForLoad(lab, build, data: null);
            using FixDriver driver = exchange.LogOn(Mix.Quoting);
            string signature = exchange.Signer(LoadScenario.Account).HeaderLines("GET", Subscriber.Path);
            using var audience = new Audience(exchange.Process, subscribers, signature);
            audience.All[0].Recording = frames;
            await audience.HearAsync(frames: 1, () => audience.All.ForEach(each => each.Subscribe(LoadScenario.MarketOf(0))));
            return await TimeAsync($"Tossup {build.Name}", audience, () => driver.Run(new Pace(deltas, InFlight: 1)));
        }

        async Task<double> TimeKestrelAsync(Build build, List<byte[]> frames)
        {
            using var kestrel = new ServerProcess(build.BareKestrel);
            using var audience = new Audience(kestrel, subscribers, signature: "");
            using var publisher = new HttpConnection(kestrel.Port);
            Queue<byte[]> posts = new(frames.Select(frame => HttpConnection.Post("/broadcast", headers: "", frame)));
            await audience.HearAsync(frames: 1, () => Post(1));
            return await TimeAsync($"Bare Kestrel, {build.Name}", audience, () => Post(deltas));

            void Post(int count)
            {
                for (int posted = 0; posted < count; posted++)
                {
                    publisher.Send(posts.Dequeue());
                    publisher.Receive(HttpStatusCode.OK);
                }
            }
        }

        async Task<double> TimeAsync(string name, Audience audience, Action publish)
        {
            // The first round is the warm-up.
            await audience.HearAsync(deltas, publish);
            TimeSpan before = audience.Server.ProcessorTime;
            double frames = deltas * subscribers, rate = frames / (await audience.HearAsync(deltas, publish)).TotalSeconds;
            table.Row(name, $"{subscribers:N0}", Figure.Of(rate), Figure.Each(audience.Server.ProcessorTime - before, frames));
            return rate;
        }
    }

    private sealed class Audience : IDisposable
    {
        private long _seq;

        public Audience(ServerProcess server, int size, string signature)
        {
            Server = server;
            All = [.. Enumerable.Range(0, size).Select(_ => new Subscriber(server.Port))];
            All.ForEach(subscriber => subscriber.Open(signature));
        }

        public ServerProcess Server { get; }
        public List<Subscriber> All { get; }

        /// <summary>Returns the time until every subscriber has that many more frames.</summary>
        public async Task<TimeSpan> HearAsync(int frames, Action publish)
        {
            _seq += frames;
            Task heard = Task.WhenAll(All.Select(subscriber => subscriber.ReadUpToAsync(_seq)));
            var spent = Stopwatch.StartNew();

            // Publishing blocks, and the pool's few threads are needed for reading.
            await Task.Factory.StartNew(publish, TaskCreationOptions.LongRunning);
            await heard.WaitAsync(ServerProcess.Patience);
            return spent.Elapsed;
        }

        public void Dispose() => All.ForEach(subscriber => subscriber.Dispose());
    }
}
