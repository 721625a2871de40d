namespace Tossup.Venue;

/// <summary>The stored form of each notice: its tag, how it is written and how it is read. Never reuse a tag.</summary>
internal static class NoticeCodec
{
    private static readonly Dictionary<Type, Func<Packer, Notice, Packer>> Writers = [];
    private static readonly Dictionary<int, Func<Unpacker, Notice>> Readers = [];

    static NoticeCodec()
    {
        DefineMarkets();
        DefineMembers();
        DefineLedger();
        DefineQuotes();
        DefineRestores();
    }

    public static Packer Put(this Packer packer, Notice notice) => Writers[notice.GetType()](packer, notice);

    public static Notice Notice(this Unpacker from, int tag) =>
        Readers.TryGetValue(tag, out Func<Unpacker, Notice>? read)
            ? read(from)
            : throw new InvalidDataException($"event {tag} is unknown");

    private static void DefineMarkets()
    {
        Define<ExchangeOpened>(100, (to, it) => to.Put((long)it.Ids.Salt), from => new(new PublicIds((ulong)from.Int64())));
        Define<PauseChanged>(101,
            (to, it) => to.Put(it.Pause.Trading).Put(it.Pause.Exchange),
            from => new(new(from.Bool(), from.Bool())));
        Define<SeriesListed>(102, (to, it) => to.Put(it.Listing), from => new(from.SeriesListing()));
        Define<EventListed>(103, (to, it) => to.Put(it.Listing), from => new(from.EventListing()));
        Define<MarketListed>(104,
            (to, it) => to.Put(it.Market.Number).Put(it.Listing).Put(it.Phase),
            from => new(new(from.Int32()), from.MarketListing(), from.Phase()));
        Define<MarketPhaseChanged>(105,
            (to, it) => to.Put(it.Market.Number).Put(it.Previous).Put(it.Phase),
            from => new(new(from.Int32()), from.Phase(), from.Phase()));
        Define<HouseBriefed>(106,
            (to, it) => to.Put(it.Market.Number).PutOptional(it.Brief), from => new(new(from.Int32()), from.OptionalText()));
    }

    private static void DefineMembers()
    {
        Define<MemberAdmitted>(200,
            (to, it) => to.Put(it.Member.Number).Put(it.Profile),
            from => new(new(from.Int32()), from.Profile()));
        Define<KeyRegistered>(201, (to, it) => to.Put(it.Key), from => new(from.Key()));
        Define<KeyRevoked>(202, (to, it) => to.Put(it.Key.Number), from => new(new KeyId(from.Int32())));
        Define<CancelOnDisconnectSet>(203,
            (to, it) => to.Put(it.Session.Number).Put(it.Enabled),
            from => new(new(from.Int32()), from.Bool()));
        Define<OrderGroupChanged>(204,
            (to, it) => to.Put(it.Group).Put(it.Number).Put(it.Account.Number).Put((byte)it.Action).Put(it.Limit),
            from => new(from.Uuid(), from.Int64(), new(from.Int32()), (OrderGroupAction)from.Byte(), from.Quantity()));
        Define<TierChanged>(205,
            (to, it) => to.Put(it.Member.Number).PutOptional(it.Tier), from => new(new(from.Int32()), from.OptionalText()));
    }

    private static void DefineLedger()
    {
        Define<AccountOpened>(300,
            (to, it) => to.Put(it.Account.Number).Put(it.Name).Put(it.IsNetting),
            from => new(new(from.Int32()), from.AccountName(), from.Bool()));
        Define<AccountFunded>(301,
            (to, it) => to.Put(it.Account.Number).Put(it.Amount),
            from => new(new(from.Int32()), from.Money()));
        Define<CashTransferred>(302,
            (to, it) => to.Put(it.Number).Put(it.From.Number).Put(it.To.Number).Put(it.Amount).PutOptional(it.ClientId),
            from => new(from.Int64(), new(from.Int32()), new(from.Int32()), from.Money(), from.OptionalText()));
        Define<NettingSwitched>(303,
            (to, it) => to.Put(it.Account.Number).Put(it.Enabled).Put(it.Changes).Put(it.Fee),
            from => new(new(from.Int32()), from.Bool(), from.EarlyReturns(), from.Money()));
        Define<PositionSettled>(304,
            (to, it) => to.Put(it.Account.Number).Put(it.Market.Number).Put(it.Position).Put((byte)it.Result).Put(it.Value)
                .Put(it.Payout).Put(it.NettingReturn).Put(it.Fee),
            from => new(new(from.Int32()), new(from.Int32()), from.Totals(), (MarketResult)from.Byte(), from.Price(),
                from.Money(), from.Money(), from.Money()));
    }

    private static void DefineQuotes()
    {
        Define<RfqChanged>(400, (to, it) => to.Put(it.Rfq).Put(it.IsNew), from => new(from.Rfq(), from.Bool()));
        Define<QuoteChanged>(401, (to, it) => to.Put(it.Quote), from => new(from.Quote()));
        Define<RfqSerialsRestored>(402, (to, it) => to.Put(it.Rfq).Put(it.Quote), from => new(from.Int64(), from.Int64()));
        Define<AcceptanceRepeated>(403, (to, it) => to.Put(it.Quote), from => new(from.Uuid()));
        Define<BestQuoteChanged>(404, (to, it) => to.Put(it.Quote).Put(it.IsGone), from => new(from.Quote(), from.Bool()));
    }

    private static void DefineRestores()
    {
        Define<LedgerRestored>(900,
            (to, it) => to.Put(it.NetDeposits).Put(it.FeesCollected),
            from => new(from.Money(), from.Money()));
        Define<SerialsRestored>(901,
            (to, it) => to.Put(it.Serials.Order).Put(it.Serials.Trade).Put(it.Serials.Group).Put(it.Serials.Transfer),
            from => new(new Serials(from.Int64(), from.Int64(), from.Int64(), from.Int64())));
        Define<AccountRestored>(902,
            (to, it) => to.Put(it.Account.Number).Put(it.Cash).Put(it.UpdatedAt).Put(it.EarlyReturns),
            from => new(new(from.Int32()), from.Money(), from.Time(), from.EarlyReturns()));
        Define<PositionRestored>(903,
            (to, it) => to.Put(it.Account.Number).Put(it.Market.Number).Put(it.Totals),
            from => new(new(from.Int32()), new(from.Int32()), from.Totals()));
        Define<TapeRestored>(904,
            (to, it) => to.Put(it.Market.Number).Put(it.Volume)
                .Put(it.Minutes, (to, one) => to.Put(one.Start).Put(one.Volume).Put(one.Close)),
            from => new(
                new(from.Int32()),
                from.Quantity(),
                from.List(from => new TapeMinute(from.Time(), from.Quantity(), from.Price()))));
        Define<GroupWindowRestored>(905,
            (to, it) => to.Put(it.Group).Put(it.Fills, (to, fill) => to.Put(fill.At).Put(fill.Quantity)),
            from => new(from.Uuid(), from.List(from => new GroupFill(from.Time(), from.Quantity()))));
        Define<TransfersRestored>(906,
            (to, it) => to.Put(it.Member.Number).Put(it.ClientIds, (to, id) => to.Put(id)),
            from => new(new(from.Int32()), from.List(from => from.Text())));
        Define<FinishedOrderRestored>(907, (to, it) => to.Put(it.Order), from => new(from.Order()));
        Define<QueueRestored>(908,
            (to, it) => to.Put(it.Orders, (to, id) => to.Put(id.Number)),
            from => new(from.List(from => new OrderId(from.Int64()))));
    }

    private static void Define<TNotice>(int tag, Func<Packer, TNotice, Packer> write, Func<Unpacker, TNotice> read)
        where TNotice : Notice
    {
        Writers.Add(typeof(TNotice), (packer, notice) => write(packer.Put(tag), (TNotice)notice));
        Readers.Add(tag, read);
    }
}
