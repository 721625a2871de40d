using Tossup.Engine;
using Tossup.Fix.Codec;
using Tossup.Fix.Dictionary;

namespace Tossup.Fix.Reports;

/// <summary>Spells out an ExecutionReport's fields as one session's flags and dialect want them.</summary>
internal sealed class ReportWriter(LogonFlags flags, FixDialect dialect, PublicIds ids)
{
    // An average falls between prices, so it is given to $0.000001.
    private const int ExtraAverageDecimals = 2;

    /// <summary>Stands in a required id field when there is no id.</summary>
    public static ReadOnlySpan<byte> NoId => "NONE"u8;

    /// <summary>Writes the common fields. The caller adds those of its kind of report, and ends the message.</summary>
    public FixWriter Begin(FixWriter writer, scoped in ExecutionReport report)
    {
        writer.Begin(Messages.ExecutionReport);
        AddPrice(writer, Tag.AvgPx, AverageInMicros(report), ExtraAverageDecimals);
        writer.Add(Tag.ClOrdID, report.ClOrdID).Add(Tag.CumQty, report.Filled);
        report.Id.WriteTo(writer, Tag.ExecID);
        AddOrderId(writer, report.Order)
            .Add(Tag.OrderQty, flags.PreserveOriginalOrderQty ? report.Ordered : report.Filled + report.Leaves)
            .AddChar(Tag.OrdStatus, (byte)report.Status)
            .AddIfAny(Tag.OrigClOrdID, report.OrigClOrdID);
        if (report.Price != Price.Zero) AddPrice(writer, Tag.Price, report.Price.Centicents);
        writer
            .AddSide(Tag.Side, report.Side)
            .Add(Tag.Symbol, report.Symbol)
            .Add(Tag.TransactTime, report.Time.Utc);
        if (report.Subaccount != 0) writer.Add(Tag.AllocAccount, report.Subaccount);
        if (report.ExpiresAt is Timestamp expiry) writer.Add(Tag.ExpireTime, expiry.Utc);
        writer.AddChar(Tag.ExecType, (byte)report.Type).Add(Tag.LeavesQty, report.Leaves);
        ReadOnlySpan<byte> trader = dialect.SendsLaterTags ? report.Operator : [];
        if (!report.PartyID.IsEmpty || !trader.IsEmpty) AddParties(writer, report.PartyID, trader);
        if (dialect.SendsLaterTags) AddLaterTags(writer, report);
        return writer;
    }

    public FixWriter AddFill(FixWriter writer, in Fill fill)
    {
        AddPrice(writer, Tag.LastPx, fill.Price.Centicents);
        writer
            .Add(Tag.LastQty, fill.Quantity)
            .AddFee(fill.Fee)
            .AddPosition(fill.Position)
            .Add(Tag.TrdMatchID, ids.Of(fill.Trade))
            .Add(Tag.AggressorIndicator, fill.IsTaker)
            .AddCollateralChange(fill.BalanceChange, "BALANCE"u8);
        if (!flags.SplitCollateralReturn) return writer;

        if (!fill.ClosingReturn.IsZero) writer.Add(Tag.SingleMarketCollateralReturn, fill.ClosingReturn);
        if (!fill.NettingReturn.IsZero) writer.Add(Tag.RangedMarketCollateralReturn, fill.NettingReturn);
        return writer;
    }

    public FixWriter AddOrderId(FixWriter writer, OrderId order) =>
        order == default ? writer.Add(Tag.OrderID, NoId) : writer.Add(Tag.OrderID, ids.Of(order));

    private static long AverageInMicros(in ExecutionReport report) => report.Filled.Hundredths is > 0 and long filled
        ? ((report.FilledYesValue.Micros * Quantity.HundredthsPerContract) + (filled / 2)) / filled
        : 0;

    private static void AddParties(FixWriter writer, scoped ReadOnlySpan<byte> customer, scoped ReadOnlySpan<byte> trader)
    {
        writer.Add(Tag.NoPartyIDs, customer.IsEmpty || trader.IsEmpty ? 1 : 2);
        if (!customer.IsEmpty) writer.Add(Tag.PartyID, customer).Add(Tag.PartyRole, (long)PartyRole.CustomerAccount);
        if (!trader.IsEmpty) writer.Add(Tag.PartyID, trader).Add(Tag.PartyRole, (long)PartyRole.ExecutingTrader);
    }

    private static void AddLaterTags(FixWriter writer, scoped in ExecutionReport report)
    {
        if (report.Id != ExecId.None) writer.Add(Tag.LastMkt, report.Id.Shard);
        if (report.Type == ExecType.Trade) writer.Add(Tag.ClearingBusinessDate, NewYork.DateAt(report.Time));
        if (report.Type != ExecType.Replaced) return;

        TimeInForceCode validity = report.ExpiresAt is null ? TimeInForceCode.GoodTillCancel : TimeInForceCode.GoodTillDate;
        writer.AddChar(Tag.TimeInForce, (byte)validity);
    }

    /// <summary>Dollars have at least four decimals. Cents have only those that they need, and are never rounded.</summary>
    private void AddPrice(FixWriter writer, Tag tag, long units, int extraDecimals = 0) =>
        writer.AddDecimal(tag, units, flags.PriceDecimals + extraDecimals, flags.UseDollars ? Price.Decimals : 0);
}
