using Tossup.Engine;
using Tossup.Venue;

namespace Tossup.Api;

/// <summary>Carries out one connection's commands, one at a time. Each is answered after all that happened before it.</summary>
internal sealed class CommandDesk(Session session, Hub hub, bool isRateLimited)
{
    private Command? _unanswered;

    private FrameWriter Frames => hub.Frames;

    public Task ExecuteAsync(Command command)
    {
        Channel[] channels = [];
        hub.Run(() =>
        {
            _unanswered = command;
            if (command.Fault is not null) return;

            channels = command.Verb == Verb.Update && session.Find(command.Sids[0]) is Subscription updated
                ? [updated.Channel]
                : command.Channels;
        });
        return hub.InTurnAsync(
            exchange => new StateCopy(exchange, command, channels, session.Key.Member), state => Execute(command, state));
    }

    /// <summary>Gives up on a command, unless it has just been carried out.</summary>
    public void TimeOut(Command command)
    {
        if (TryClaim(command)) session.Line.Answer(command, () => Refuse(command, SocketError.TimedOut));
    }

    private bool TryClaim(Command command)
    {
        bool isOpen = _unanswered == command && !session.IsClosed;
        _unanswered = null;
        return isOpen;
    }

    private void Execute(Command command, StateCopy state)
    {
        if (!TryClaim(command)) return;

        try
        {
            Frame? instead = command.Strike?.Kind == FaultKinds.LoseReply ? Frames.Error(SocketError.TimedOut, command.Id) : null;
            session.Line.Answer(command, () => CarryOut(command, state), instead);
        }
        catch
        {
            // The venue reports our bug. The client must not be left with half a subscription.
            session.Fail();
            throw;
        }
    }

    private void CarryOut(Command command, StateCopy state)
    {
        if (command.Strike?.Kind == FaultKinds.Fail) Refuse(command, hub.Dialect.Failure);
        else if (command.Strike?.Kind == FaultKinds.RateLimit) Refuse(command, SocketError.TooManyRequests);
        else if (command.Fault is not null) Refuse(command, command.Fault);
        else if (command.Verb == Verb.Subscribe) Subscribe(command, state);
        else if (command.Verb == Verb.Update) Update(command, state);
        else if (command.Verb == Verb.Unsubscribe) Unsubscribe(command);
        else List(command);
    }

    private void Subscribe(Command command, StateCopy state)
    {
        var rules = new CommandRules(command, state, hub.Dialect);
        foreach (Channel channel in command.Channels)
        {
            Subscription? existing = session.Find(channel);
            SocketError? refusal = Throttle(existing, adds: true) ?? rules.ToSubscribe(channel, existing, session.Key);
            if (refusal is null) continue;

            Refuse(command, refusal, existing);
            return;
        }

        if (RefusesUnlisted(command, command.Channels, rules)) return;

        foreach (Channel channel in command.Channels)
        {
            Subscription? existing = session.Find(channel);
            if (existing is not null) NoteIncompatibility(rules, existing);
            Subscription subscription = existing ?? session.Subscribe(channel, command);
            if (channel == Channel.Positions) hub.Positions.Start(session.Key.Member, state);

            string[] added = Choose(subscription, rules.NamesOn(channel), command);
            if (rules.AsksForEverything(channel) && subscription.Names is not null)
            {
                added = [.. state.Markets.Keys.Except(subscription.Names)];
                hub.Audience.ChooseEverything(subscription);
            }

            if (existing is null) Confirm(subscription, command);
            else Acknowledge(subscription, command);
            StartMarkets(subscription, added, command, state);
        }
    }

    private void Update(Command command, StateCopy state)
    {
        var rules = new CommandRules(command, state, hub.Dialect);
        if (session.Find(command.Sids[0]) is not Subscription subscription)
        {
            Refuse(command, SocketError.UnknownSid);
            return;
        }

        bool adds = command.Action == subscription.Channel.Filter?.AddAction;
        if ((Throttle(subscription, adds) ?? rules.ToUpdate(subscription)) is SocketError refusal)
        {
            Refuse(command, refusal, subscription);
            return;
        }

        (Filter filter, string[] names) = (subscription.Channel.Filter!, rules.NamesOn(subscription.Channel));
        if (adds)
        {
            if (RefusesUnlisted(command, [subscription.Channel], rules, subscription)) return;

            NoteIncompatibility(rules, subscription);
            string[] added = Choose(subscription, names, command);
            Acknowledge(subscription, command);
            StartMarkets(subscription, added, command, state);
        }
        else if (command.Action == filter.RemoveAction)
        {
            foreach (string name in names) hub.Audience.Drop(subscription, name);
            Acknowledge(subscription, command);
        }
        else if (command.Action == filter.ListAction)
        {
            Frames.Start($"{subscription.Channel.Name}_{filter.ListAction}", command.Id).EmptyArray(filter.Field);
            subscription.Answer(Frames.Finish());
        }
        else
        {
            hub.Books.SendSnapshots(subscription, names, state, command.Id);
        }
    }

    private void Unsubscribe(Command command)
    {
        Subscription[] known = [.. command.Sids.Select(session.Find).OfType<Subscription>()];
        foreach (Subscription subscription in known) session.Unsubscribe(subscription, command.Id);
        for (int unknown = known.Length; unknown < command.Sids.Length; unknown++) Refuse(command, SocketError.UnknownSid);
    }

    private void List(Command command)
    {
        Frames.StartEnvelope("ok", command.Id).Objects("msg", session.Subscriptions, Describe);
        session.Line.Send(Frames.Finish());
    }

    private bool RefusesUnlisted(Command command, Channel[] channels, CommandRules rules, Subscription? updated = null)
    {
        IEnumerable<string> added = channels.SelectMany(
            channel => rules.NamesOn(channel).Where(name => session.Find(channel)?.Names?.Contains(name) != true));
        if (hub.Audience.Unlisted.HasRoomFor(session.Key.Member, added)) return false;

        string limit = $"a member's subscriptions may name {UnlistedNames.MostOfMember} markets that are not listed";
        Refuse(command, SocketError.TooManyMarkets.Because(limit), updated);
        return true;
    }

    private void NoteIncompatibility(CommandRules rules, Subscription changed)
    {
        if (rules.IncompatibilityWith(changed) is Incompatibility incompatibility) session.Line.Tolerate(incompatibility);
    }

    /// <summary>Returns the names that are new to the subscription.</summary>
    private string[] Choose(Subscription subscription, string[] names, Command command)
    {
        subscription.UsesMarketIds |= subscription.Channel == Channel.Ticker && command.MarketIds is not [];
        return [.. names.Where(name => hub.Audience.Choose(subscription, name))];
    }

    private void StartMarkets(Subscription subscription, string[] added, Command command, StateCopy state)
    {
        if (subscription.Channel == Channel.Book) hub.Books.SendSnapshots(subscription, added, state);
        if (subscription.Channel != Channel.Ticker) return;

        foreach (MarketCopy market in state.Of(added))
        {
            hub.Tickers.Start(market, state.Clock);
            if (command.WantsInitialTickers) subscription.Deliver(hub.Tickers.Describe(market.Id));
        }
    }

    private void Confirm(Subscription subscription, Command command)
    {
        subscription.SkipsListInAck = command.SkipsListInAck ?? false;
        Describe(Frames.Start("subscribed", command.Id), subscription);
        session.Line.Send(Frames.Finish());
    }

    private void Acknowledge(Subscription subscription, Command command)
    {
        subscription.SkipsListInAck = command.SkipsListInAck ?? subscription.SkipsListInAck;
        KalshiWriter json = Frames.Start("ok", command.Id);
        if (subscription is { SkipsListInAck: false, Names: SortedSet<string> names })
        {
            json.Texts(subscription.Channel.Filter!.Field, names);
            if (subscription.UsesMarketIds) json.Texts("market_ids", IdsOf(names));
        }

        subscription.Answer(Frames.Finish());
    }

    private IEnumerable<string> IdsOf(IEnumerable<string> tickers) => tickers
        .Select(ticker => hub.Directory.FindMarket(ticker))
        .Where(market => market != default)
        .Select(market => hub.Directory.Ids.Of(IdKind.Market, market.Number).ToString());

    private SocketError? Throttle(Subscription? subscription, bool adds)
    {
        if (!isRateLimited || subscription is null || !hub.Dialect.Limits(subscription.Channel, adds)) return null;
        return subscription.TryCount(Frames.Now) ? null : SocketError.TooManyRequests;
    }

    private void Refuse(Command command, SocketError error, Subscription? subscription = null)
    {
        Frame frame = Frames.Error(error, hub.Dialect.EchoesId(subscription?.Channel, error) ? command.Id : 0);
        if (subscription is null) session.Line.Send(frame);
        else subscription.Answer(frame);
    }

    private static void Describe(KalshiWriter json, Subscription subscription)
    {
        json.Text("channel", subscription.Channel.Name);
        json.Integer("sid", subscription.Sid);
    }
}
