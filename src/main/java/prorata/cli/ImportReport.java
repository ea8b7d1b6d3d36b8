package prorata.cli;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import prorata.intake.importing.Import;
import prorata.intake.importing.Import.ImportState;
import prorata.intake.importing.Import.ImportTotals;
import prorata.intake.importing.ImportPreview;
import prorata.intake.importing.ImportUndo;
import prorata.intake.salesfile.Remark;
import prorata.platform.value.Id;
import prorata.platform.value.Words;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** Prints what the import command did: text as each file ends, or one JSON document after the last. */
final class ImportReport {
    private static final int FAULTS_PRINTED = 10;
    private static final int PAYEES_PRINTED = 20;

    private record Refused(String file, Code code, String detail) {}

    /** Sums over imports, under the names that one import has, so that a script reads either alike. */
    private record Sums(
            long rows,
            long distributed,
            long refunded,
            long skipped,
            long alreadyImported,
            long failed,
            long pending,
            long unmatched,
            Map<String, ImportTotals> totals) {
        static Sums of(List<Import> imports) {
            Map<String, ImportTotals> totals = new TreeMap<>();
            imports.forEach(
                    each -> each.totals().forEach((asset, more) -> totals.merge(asset, more, ImportTotals::plus)));
            return new Sums(
                    sum(imports, Import::rows),
                    sum(imports, Import::distributed),
                    sum(imports, Import::refunded),
                    sum(imports, Import::skipped),
                    sum(imports, Import::alreadyImported),
                    sum(imports, Import::failed),
                    sum(imports, Import::pending),
                    sum(imports, Import::unmatched),
                    totals);
        }

        private static long sum(List<Import> imports, ToLongFunction<Import> count) {
            return imports.stream().mapToLong(count).sum();
        }
    }

    private record SeveralFiles(
            ImportState state, @JsonUnwrapped Sums sums, List<Import> imports, List<Refused> refused) {}

    private final boolean dryRun;
    private final boolean json;
    private final List<Import> imports = new ArrayList<>();
    private final List<Refused> refused = new ArrayList<>();

    ImportReport(boolean dryRun, boolean json) {
        this.dryRun = dryRun;
        this.json = json;
    }

    void add(String file, Import outcome) {
        imports.add(outcome);
        if (!json) {
            System.out.println(file + ": " + Words.of(outcome.state()).replace('_', ' ')
                    + (dryRun ? " (dry run)" : " (import " + outcome.id() + ")")
                    + (outcome.preset() == null ? "" : ", preset " + outcome.preset()));
            if (outcome.state() == ImportState.REJECTED) {
                System.out.println(
                        "  " + outcome.failed() + " of " + outcome.rows() + " rows are bad, so nothing was posted.");
            } else {
                print(Sums.of(List.of(outcome)));
                outcome.skippedRows().forEach(remark -> print("Skipped", remark));
                outcome.otherRows().stream()
                        .filter(remark -> !remark.reason().equals("blank"))
                        .forEach(remark -> print("Not data", remark));
                printDetails(outcome);
            }
        }
        outcome.warnings()
                .forEach(warning -> System.err.println(
                        "prorata: " + file + ": warning (" + Words.of(warning.code()) + "): " + warning.detail()));
        outcome.faults().stream()
                .limit(FAULTS_PRINTED)
                .forEach(fault -> System.err.println("prorata: " + file + ": " + fault.describe()));
        if (outcome.failed() > FAULTS_PRINTED) {
            System.err.println("prorata: " + file + ": and " + (outcome.failed() - FAULTS_PRINTED)
                    + " more; --json lists the first " + Import.FAULTS_SHOWN + ".");
        }
    }

    void printUndo(Import outcome) {
        if (json) {
            JsonOption.printJson(outcome);
            return;
        }
        ImportUndo undo = requireNonNull(outcome.undo());
        System.out.println("Import " + outcome.id() + ": " + Words.of(outcome.state()) + (dryRun ? " (dry run)" : "")
                + ", " + undo.entries() + " entries taken back");
        printTotals(outcome.totals());
        print("What payees have earned would change by", outcome.payees());
        print("Already paid, so it would become debt", undo.debts());
        if (!undo.laterImports().isEmpty()) {
            System.out.println("  These imports left out rows that this one had, so send their files again: "
                    + undo.laterImports().stream().map(Id::toString).collect(Collectors.joining(", ")));
        }
    }

    void addRefusal(String file, Refusal refusal) {
        refused.add(new Refused(file, refusal.code(), refusal.detail()));
        System.err.println("prorata: " + file + ": " + refusal.detail());
    }

    /** Says whether every row of every file was taken. */
    boolean finish() {
        int files = imports.size() + refused.size();
        if (json) {
            JsonOption.printJson(document());
        } else if (files > 1) {
            long left = refused.size()
                    + imports.stream()
                            .filter(each -> each.state() == ImportState.REJECTED)
                            .count();
            System.out.println("All " + files + " files" + (left == 0 ? ":" : ", of which " + left + " not imported:"));
            print(Sums.of(imports));
        }
        return worstState() == ImportState.COMPLETED;
    }

    private Object document() {
        if (imports.size() + refused.size() > 1) {
            return new SeveralFiles(worstState(), Sums.of(imports), imports, refused);
        }
        return imports.isEmpty() ? refused.get(0) : imports.get(0);
    }

    /** The final states are declared from best to worst. */
    private ImportState worstState() {
        return refused.isEmpty()
                ? imports.stream()
                        .map(Import::state)
                        .max(Comparator.naturalOrder())
                        .orElseThrow()
                : ImportState.REJECTED;
    }

    private static void print(Sums sums) {
        System.out.println("  " + sums.rows() + " rows: " + sums.distributed() + " distributed, " + sums.refunded()
                + " refunded, " + sums.skipped() + " skipped, " + sums.alreadyImported() + " already imported"
                + (sums.failed() == 0 ? "" : ", " + sums.failed() + " failed")
                + (sums.unmatched() == 0 ? "" : ", " + sums.unmatched() + " waiting for an item")
                + (sums.pending() == 0 ? "" : ", " + sums.pending() + " not posted"));
        printTotals(sums.totals());
    }

    private static void printDetails(Import outcome) {
        requireNonNullElse(outcome.rates(), Map.<String, BigDecimal>of())
                .forEach((asset, rate) ->
                        System.out.println("  Converted from " + asset + " at " + rate.toPlainString()));
        requireNonNullElse(outcome.carried(), Map.<String, BigDecimal>of())
                .forEach((asset, amount) -> System.out.println(
                        "  Carried forward: " + amount.stripTrailingZeros().toPlainString() + " " + asset));
        requireNonNullElse(outcome.ruleVersions(), List.<ImportPreview.RuleVersionUse>of())
                .forEach(use -> System.out.println("  Rule " + use.rule() + ", version " + use.ruleVersion() + ": "
                        + use.rows() + (use.rows() == 1 ? " row" : " rows")));
        print("Payees would get", outcome.payees());
    }

    private static void print(String heading, @Nullable List<ImportPreview.PayeeAmount> amounts) {
        if (amounts == null || amounts.isEmpty()) {
            return;
        }
        System.out.println("  " + heading + ":");
        amounts.stream()
                .limit(PAYEES_PRINTED)
                .forEach(each -> System.out.printf(
                        "  %14s %s  %s%n", each.amount().toPlainString(), each.asset(), each.payee()));
        if (amounts.size() > PAYEES_PRINTED) {
            System.out.println("    and others; --json lists the 1,000 largest.");
        }
    }

    private static void printTotals(Map<String, ImportTotals> byAsset) {
        byAsset.forEach((asset, totals) ->
                System.out.println("  " + asset + ": sales " + totals.sales().toPlainString() + ", refunds "
                        + totals.refunds().toPlainString() + ", net "
                        + totals.net().toPlainString()));
    }

    private static void print(String heading, Remark remark) {
        System.out.println("  " + heading + ": " + remark.reason() + " ("
                + (remark.rows() == 1 ? "row " : remark.rows() + " rows, the first is ") + remark.firstRow() + ")");
    }
}
