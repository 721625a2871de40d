namespace Tossup.Venue;

/// <summary>
/// The stored form of records and order events. Stored data must open for ever: to change what an event holds, give the
/// new shape a new tag, keep reading the old one, and raise <see cref="FileHeader.FormatVersion"/>.
/// </summary>
internal static class EventCodec
{
    private const int Accepted = 1;
    private const int Amended = 2;
    private const int Filled = 3;
    private const int Canceled = 4;
    private const int Refused = 5;
    private const int RefusedForOrder = 6;

    // The operator of an order, and then one of the first four events.
    private const int WithOperator = 7;

    public static Packer Put(this Packer packer, RecordBatch batch)
    {
        foreach (JournalRecord record in batch)
        {
            packer.Put(record.Time).Epoch = record.Time;
            packer.Put(record.Note).Put(record.Events.Count).Put(record.Events);
        }

        return packer;
    }

    public static void ReadRecords(this Unpacker from, RecordBuffer into)
    {
        while (!from.IsAtEnd)
        {
            from.Epoch = from.Time();
            ReadOnlySpan<byte> note = from.Bytes();
            for (int count = from.Int32(); count > 0; count--) from.ReadEvent(tag: from.Int32(), into.Events);
            into.Seal(from.Epoch, note);
        }
    }

    public static Packer Put(this Packer packer, EventSpan events)
    {
        foreach (Event happened in events)
        {
            if (happened.Operator is { IsEmpty: false } placedBy) packer.Put(WithOperator).Put(placedBy.Ascii);
            _ = happened.Kind switch
            {
                EventKind.OrderAccepted => packer.Put(Accepted).Put(happened.Accepted.Order),
                EventKind.OrderAmended => packer.Put(Amended).Put(happened.Amended),
                EventKind.OrderFilled => packer.Put(Filled).Put(happened.Filled.Order).Put(happened.Filled.Fill),
                EventKind.OrderCanceled => packer.Put(Canceled).Put(happened.Canceled),
                EventKind.CommandRefused when happened.Refused.Order.Id == default =>
                    packer.Put(Refused).Put((byte)happened.Refused.Reason),
                EventKind.CommandRefused =>
                    packer.Put(RefusedForOrder).Put((byte)happened.Refused.Reason).Put(happened.Refused.Order),
                _ => packer.Put(happened.Notice!),
            };
        }

        return packer;
    }

    public static void ReadEvent(this Unpacker from, int tag, EventBuffer into)
    {
        switch (tag)
        {
            case Accepted: into.Add(new OrderAccepted(from.Order())); break;
            case Amended:
                into.Add(new OrderAmended(from.Order(), from.ClientId(), from.Price(), from.Quantity(), from.Bool()));
                break;
            case Filled: into.Add(new OrderFilled(from.Order(), from.Fill())); break;
            case Canceled:
                into.Add(new OrderCanceled(from.Order(), (CancelReason)from.Byte(), from.Bool(), from.ClientId()));
                break;
            case Refused: into.Add(new CommandRefused((Rejection)from.Byte(), default)); break;
            case RefusedForOrder: into.Add(new CommandRefused((Rejection)from.Byte(), from.Order())); break;
            case WithOperator: from.ReadWithOperator(into); break;
            default: into.Add(from.Notice(tag)); break;
        }
    }

    private static void ReadWithOperator(this Unpacker from, EventBuffer into)
    {
        if (!OperatorId.TryParse(from.Bytes(), out OperatorId placedBy) || from.Int32() is not (<= Canceled and int tag))
        {
            throw new InvalidDataException("an operator is malformed, or has no order");
        }

        from.ReadEvent(tag, into);
        into.AttributeLastTo(placedBy);
    }

    private static Packer Put(this Packer packer, in OrderAmended amended) => packer
        .Put(amended.Order).Put(amended.PreviousClientId).Put(amended.PreviousPrice)
        .Put(amended.PreviousQuantity).Put(amended.KeepsQueuePlace);

    private static Packer Put(this Packer packer, in OrderCanceled canceled) => packer
        .Put(canceled.Order).Put((byte)canceled.Reason).Put(canceled.WasResting).Put(canceled.RequestId);

    public static Packer Put(this Packer packer, in OrderState order) => packer
        .Put(order.Id.Number).Put(order.Account.Number).Put(order.Market.Number).Put(order.Session.Number)
        .Put(order.Price).Put((byte)order.Side).Put((byte)order.Status).Put((byte)order.TimeInForce)
        .Put((byte)order.SelfTradePrevention).Put((byte)order.Options).Put(order.Group).Put(order.ClientId)
        .Put(order.InitialQuantity).Put(order.Quantity).Put(order.Filled)
        .Put(order.CreatedAt).Put(order.UpdatedAt).Put(order.ExpiresAt)
        .Put(order.TakerCost).Put(order.MakerCost).Put(order.TakerFees).Put(order.MakerFees)
        .Put(order.RoundingCarry).Put(order.Hold);

    public static OrderState Order(this Unpacker from) => new()
    {
        Id = new OrderId(from.Int64()),
        Account = new AccountId(from.Int32()),
        Market = new MarketId(from.Int32()),
        Session = new KeyId(from.Int32()),
        Price = from.Price(),
        Side = (Side)from.Byte(),
        Status = (OrderStatus)from.Byte(),
        TimeInForce = (TimeInForce)from.Byte(),
        SelfTradePrevention = (SelfTradePrevention)from.Byte(),
        Options = (OrderOptions)from.Byte(),
        Group = from.Uuid(),
        ClientId = from.ClientId(),
        InitialQuantity = from.Quantity(),
        Quantity = from.Quantity(),
        Filled = from.Quantity(),
        CreatedAt = from.Time(),
        UpdatedAt = from.Time(),
        ExpiresAt = from.Time(),
        TakerCost = from.Money(),
        MakerCost = from.Money(),
        TakerFees = from.Money(),
        MakerFees = from.Money(),
        RoundingCarry = from.Money(),
        Hold = from.Money(),
    };

    public static Packer Put(this Packer packer, in Fill fill) => packer
        .Put(fill.Trade.Number).Put(fill.Price).Put(fill.IsTaker).Put(fill.Quantity).Put(fill.Cost).Put(fill.Fee)
        .Put(fill.ClosingReturn).Put(fill.NettingReturn).Put(fill.RealizedProfit).Put(fill.Position);

    public static Fill Fill(this Unpacker from) => new()
    {
        Trade = new TradeId(from.Int64()),
        Price = from.Price(),
        IsTaker = from.Bool(),
        Quantity = from.Quantity(),
        Cost = from.Money(),
        Fee = from.Money(),
        ClosingReturn = from.Money(),
        NettingReturn = from.Money(),
        RealizedProfit = from.Money(),
        Position = from.Quantity(),
    };
}
