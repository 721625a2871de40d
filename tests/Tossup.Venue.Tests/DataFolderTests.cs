using System.Globalization;
using System.Text.Json;
using Tossup.Engine;
using static Tossup.Venue.Tests.TestVenue;

namespace Tossup.Venue.Tests;

public class DataFolderTests
{
    [Fact]
    public async Task A_backup_taken_during_trading_holds_all_that_was_acknowledged_before_it()
    {
        await using TestVenue venue = await StartAsync();
        using var backups = new TemporaryFolder();
        int trades = 0;
        Task trading = Task.Run(async () =>
        {
            for (; trades < 400; Interlocked.Increment(ref trades)) await venue.TradeAsync(1, cents: 40);
        });

        for (int i = 0; i < 5; i++)
        {
            if (i == 4) await trading;
            int acknowledged = Volatile.Read(ref trades);
            FolderReport report = DataFolder.Backup(venue.Folder.Path, backups[$"{i}"]);

            await using TradingVenue copy =
                TradingVenue.Open(new VenueOptions { DataFolder = backups[$"{i}"], ManualClock = true });
            Assert.InRange((await copy.History.TradesAsync(new HistoryQuery { Limit = 1000 })).Count, acknowledged, 400);
            Assert.Equal(report.Audit.StateHash, (await copy.AuditAsync()).StateHash);
            Assert.Empty(report.Warnings);
        }

        Assert.Equal(await venue.HashAsync(), DataFolder.Verify(backups["4"]).Audit.StateHash);
    }

    [Fact]
    public async Task A_backup_overwrites_nothing_and_a_folder_with_no_journal_is_not_taken_for_an_empty_exchange()
    {
        await using TestVenue venue = await StartAsync();
        using var other = new TemporaryFolder();
        await File.WriteAllTextAsync(other["notes.txt"], "mine");

        Assert.Contains(
            "is not empty",
            Assert.Throws<DataFolderException>(() => DataFolder.Backup(venue.Folder.Path, other.Path)).Message);
        Assert.Contains("has no journal", Assert.Throws<DataFolderException>(() => DataFolder.Verify(other.Path)).Message);
        Assert.Contains("has no journal", Assert.Throws<DataFolderException>(() => DataFolder.Verify(other["absent"])).Message);
        Assert.Equal([other["notes.txt"]], Directory.GetFileSystemEntries(other.Path));
    }

    [Fact]
    public async Task The_exported_ledger_ends_at_each_accounts_cash()
    {
        await using TestVenue venue = await StartAsync();
        await venue.TradeAsync(5, cents: 40);
        await venue.TradeAsync(5, cents: 30, Snow);
        await venue.DoAsync(new SetNetting(new AccountRef(Tom), Enabled: true));
        await venue.DoAsync(new Transfer(Tom, From: 0, To: 1, Money.FromDollars(2), "rent"));
        await venue.DoAsync(new Withdraw(new AccountRef(Tom), Money.FromDollars(7)));
        await venue.DoAsync(new DetermineMarket(Rain, MarketResult.No, SettleNow: true));

        Dictionary<string, string?>[] toms =
            [.. Rows(venue, ExportTable.Ledger).Where(row => row["account"] == "tom" && row["subaccount"] == "0")];

        Money cash = await venue.Venue.TransactAsync(now => now.State.Members[Tom].Accounts.First().Cash);
        Assert.Equal(
            ["deposit", "trade", "trade", "netting", "transfer", "withdrawal", "settlement"],
            toms.Select(row => row["kind"]));
        Assert.Equal(cash.ToString(), toms[^1]["balance"]);
        Assert.Equal(cash.Micros / 1_000_000m, toms.Sum(row => decimal.Parse(row["amount"]!, CultureInfo.InvariantCulture)));
    }

    [Fact]
    public async Task Orders_are_exported_once_each_and_trades_from_both_sides()
    {
        await using TestVenue venue = await StartAsync();
        await venue.DoAsync(Order(Maya, Side.Buy, 5, cents: 40));
        await venue.DoAsync(Order(Tom, Side.Sell, 2, cents: 35));

        Assert.Equal(
            ["tom filled 2.00", "maya resting 2.00"],
            Rows(venue, ExportTable.Orders).Select(row => $"{row["account"]} {row["status"]} {row["filled"]}"));
        Assert.Equal(
            ["taker sell 0.4000 1.200000 0.033600 -2.00", "maker buy 0.4000 0.800000 0.000000 2.00"],
            Rows(venue, ExportTable.Fills)
                .Select(row => $"{row["role"]} {row["side"]} {row["yes_price"]} {row["cost"]} {row["fee"]} {row["position"]}"));
    }

    [Theory]
    [InlineData("=1+1", "\"'=1+1\"")]
    [InlineData("  @SUM(A1)", "\"  '@SUM(A1)\"")]
    [InlineData("-2,\"x\"", "\"'-2,\"\"x\"\"\"")]
    [InlineData("a;+cmd", "\"a;'+cmd\"")]
    [InlineData("bid-7", "\"bid-7\"")]
    public async Task A_client_id_stays_text_in_a_spreadsheet_and_stays_itself_in_JSON(string clientId, string field)
    {
        await using TestVenue venue = await StartAsync();
        Assert.True(ClientOrderId.TryParse(clientId, out ClientOrderId id));
        await venue.DoAsync(Order(Maya, Side.Buy, 5, cents: 40) with { ClientId = id });
        using var csv = new StringWriter();

        Assert.Equal(1, DataFolder.Export(venue.Folder.Path, ExportTable.Orders, ExportFormat.Csv, csv));

        string[] lines = csv.ToString().Split("\r\n");
        Assert.StartsWith("order_id,client_order_id,account,", lines[0]);
        Assert.Contains($",{field},\"maya\",", lines[1]);
        Assert.Equal(clientId, Assert.Single(Rows(venue, ExportTable.Orders))["client_order_id"]);
    }

    private static IEnumerable<Dictionary<string, string?>> Rows(TestVenue venue, ExportTable table)
    {
        using var output = new StringWriter();
        DataFolder.Export(venue.Folder.Path, table, ExportFormat.JsonLines, output);
        return output.ToString().Split('\n')[..^1].Select(line => JsonSerializer.Deserialize<Dictionary<string, string?>>(line)!);
    }
}
