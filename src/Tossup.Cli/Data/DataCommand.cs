using System.CommandLine;
using System.Text;
using Tossup.Operations;
using Tossup.Venue;

namespace Tossup.Cli;

/// <summary><c>tossup data</c>: works on a data folder directly, whether or not an exchange is running on it.</summary>
internal static class DataCommand
{
    private static readonly Option<string> Folder = Named(new("--data")
    {
        Description = "The folder that `tossup serve --data` was given",
        HelpName = "DIR",
        Required = true,
    }).WithVariable();

    private static readonly Option<string> Destination = Named(new("--to")
    {
        Description = "A new or empty folder",
        HelpName = "DIR",
        Required = true,
    });

    private static readonly Argument<string> Table =
        new Argument<string>("table") { Description = "What to export" }.AcceptOnlyFromAmong("orders", "fills", "ledger");

    private static readonly Option<string> Format = new Option<string>("--format")
    {
        Description = "CSV for a spreadsheet, or one JSON object a line",
        DefaultValueFactory = _ => "csv",
    }.AcceptOnlyFromAmong("csv", "jsonl");

    private static readonly Option<string> Output = Named(new("--output")
    {
        Description = "A file to create [default: standard output]",
        HelpName = "FILE",
    });

    public static Command Create()
    {
        var verify = new Command("verify", "Check every checksum, replay the whole journal, and audit the result") { Folder };
        verify.SetAction(parsed => Describe(parsed, Folder, DataFolder.Verify(parsed.GetRequiredValue(Folder))));

        var backup = new Command("backup", "Copy all that has been acknowledged, and verify the copy") { Folder, Destination };
        backup.SetAction(parsed =>
            Describe(parsed, Destination,
                DataFolder.Backup(parsed.GetRequiredValue(Folder), parsed.GetRequiredValue(Destination))));

        var export = new Command("export", "Write every order, fill or change of cash") { Table, Folder, Format, Output };
        export.SetAction(Export);
        foreach (Command command in (Command[])[verify, backup, export]) command.Add(JsonOutput.Option);

        return new Command("data", "Verify, back up or export a data folder, even while it is in use")
        {
            verify.WithExamples("tossup data verify --data state"),
            backup.WithExamples("tossup data backup --data state --to backups/monday"),
            export.WithExamples(
                "tossup data export fills --data state --output fills.csv",
                "tossup data export ledger --data state --format jsonl"),
        };
    }

    private static int Describe(ParseResult parsed, Option<string> folder, FolderReport report)
    {
        InvocationConfiguration console = parsed.InvocationConfiguration;
        foreach (string line in report.Warnings.Concat(report.Audit.Violations)) console.Error.Complain(line);
        bool isSound = report.Audit.Violations.Count == 0;
        if (parsed.WantsJson())
        {
            parsed.PrintJson(json =>
            {
                json.WriteBoolean("ok", isSound);
                json.WriteStrings("violations", report.Audit.Violations);
                json.WriteStrings("warnings", report.Warnings);
                json.WriteNumber("records", report.Records);
                json.WriteNumber("segments", report.Segments);
                json.WriteString("state_hash", report.Audit.StateHash);
            });
        }
        else if (isSound)
        {
            console.Output.WriteLine(
                $"{parsed.GetValue(folder)} is sound. Records: {report.Records}. Segments: {report.Segments}. "
                + $"The state hash is {report.Audit.StateHash}.");
        }

        return isSound ? 0 : Commands.Failed;
    }

    private static void Export(ParseResult parsed)
    {
        ExportTable table = Enum.Parse<ExportTable>(parsed.GetRequiredValue(Table), ignoreCase: true);
        ExportFormat format = parsed.GetValue(Format) == "csv" && !parsed.WantsJson() ? ExportFormat.Csv : ExportFormat.JsonLines;
        string folder = parsed.GetRequiredValue(Folder);
        if (parsed.GetValue(Output) is not string path)
        {
            DataFolder.Export(folder, table, format, parsed.InvocationConfiguration.Output);
            return;
        }

        // Without the byte order mark, Excel reads a CSV file in the machine's legacy code page.
        var file = new StreamWriter(new FileStream(path, FileMode.CreateNew), new UTF8Encoding(format == ExportFormat.Csv));
        try
        {
            long rows;
            using (file) rows = DataFolder.Export(folder, table, format, file);
            if (parsed.WantsJson()) parsed.PrintJson(json => json.WriteNumber("rows", rows));
            else parsed.InvocationConfiguration.Output.WriteLine($"Wrote {path}. Rows: {rows}.");
        }
        catch
        {
            // Half of a table would pass for all of it.
            File.Delete(path);
            throw;
        }
    }

    private static Option<string> Named(Option<string> path)
    {
        path.Validators.Add(given =>
        {
            if (given.Tokens is [{ Value: "" }]) given.AddError($"{path.Name} cannot be empty");
        });
        return path;
    }
}
