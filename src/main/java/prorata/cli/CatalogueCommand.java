package prorata.cli;

import org.jspecify.annotations.Nullable;
import org.springframework.context.ConfigurableApplicationContext;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import prorata.intake.sheet.BadSheet;
import prorata.intake.sheet.SheetChange;
import prorata.intake.sheet.SplitSheetOptions;
import prorata.intake.sheet.SplitSheetWriter;
import prorata.intake.sheet.SplitSheets;
import prorata.ledger.catalogue.CatalogueChanges;
import prorata.ledger.restatement.Restatements;
import prorata.platform.access.Caller;
import prorata.platform.idempotency.Call;
import prorata.platform.table.Upload;
import prorata.refusal.Refusal;

@Command(
        name = "catalogue",
        description = "Send a split sheet, or fetch the catalogue as one. A server may be running meanwhile.",
        footer = {
            "",
            "Examples:",
            "  prorata catalogue send splits.xlsx --rest Label --dry-run",
            "  prorata catalogue fetch --output splits.csv"
        },
        synopsisSubcommandLabel = "COMMAND")
final class CatalogueCommand {
    @Command(description = "Propose what a split sheet says. If any row is bad, each is named and nothing is proposed.")
    int send(
            @Parameters(paramLabel = "FILE", description = "In any format that import reads; - is standard input.")
                    String file,
            @Option(
                            names = "--rest",
                            paramLabel = "PAYEE",
                            description = "Who gets what each item's shares leave of 100%%.")
                    @Nullable
                    String rest,
            @Option(
                            names = {"--restate-from", "--restate_from"},
                            paramLabel = "DATE",
                            description = "Also correct the sales that occurred since then.")
                    @Nullable
                    String restateFrom,
            @Option(
                            names = "--sheet",
                            paramLabel = "NAME",
                            description = "The sheet of a workbook, where several would do.")
                    @Nullable
                    String sheet,
            @Option(
                            names = "--encoding",
                            paramLabel = "NAME",
                            description = "The code page, if not Unicode or Windows-1252.")
                    @Nullable
                    String encoding,
            @Option(
                            names = {"--dry-run", "--dry_run"},
                            description = "Show what would change, and store nothing.")
                    boolean dryRun,
            @Option(names = "--json", description = "Print the result as JSON.") boolean json) {
        SplitSheetOptions options = SplitSheetOptions.of(rest, restateFrom, encoding, sheet);
        SheetReport report = new SheetReport(file, dryRun, json);
        try (Upload upload = InputFile.open(file);
                ConfigurableApplicationContext services = ExistingLedger.open()) {
            SheetChange sent = services.getBean(SplitSheets.class)
                    .propose(new Call(Caller.COMMAND_LINE, null, dryRun), upload, options)
                    .value();
            report.print(
                    dryRun
                            ? sent
                            : new SheetChange(
                                    services.getBean(CatalogueChanges.class)
                                            .awaitAdded(sent.change().id()),
                                    sent.warnings()));
            if (!dryRun) {
                services.getBean(Restatements.class).finishAll();
            }
            return 0;
        } catch (BadSheet bad) {
            report.print(bad);
            return 1;
        } catch (Refusal refusal) {
            throw refusal.at(file);
        }
    }

    @Command(description = "Write the catalogue as a split sheet, in CSV. Sending it back changes nothing.")
    void fetch(
            @Mixin OutputOption output,
            @Option(
                            names = "--search",
                            paramLabel = "TEXT",
                            description = "Only items with this in an identifier, title or release.")
                    @Nullable
                    String search,
            @Option(
                            names = "--group",
                            paramLabel = "RELEASE",
                            description = "Only the items of this release or series.")
                    @Nullable
                    String group) {
        output.requireFree();
        try (ConfigurableApplicationContext services = ExistingLedger.open()) {
            output.write(out -> services.getBean(SplitSheetWriter.class).write(search, group, out))
                    .ifPresent(file -> System.out.println("Wrote " + file + "."));
        }
    }
}
